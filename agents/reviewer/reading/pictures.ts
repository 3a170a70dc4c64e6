import type { Picture } from "../../../formats/model.js";
import { picturesOf } from "../../../formats/walk.js";
import type { Subject } from "./subject.js";

/** The pictures that the blank form did not come with. */
export function insertedPictures({ document, template }: Subject): Picture[] {
  const own = template ? picturesOf(template.document).flatMap(({ bytes }) => (bytes ? [bytes] : [])) : [];
  return picturesOf(document).filter(({ bytes }) => bytes && !own.some((other) => Buffer.compare(bytes, other) === 0));
}
