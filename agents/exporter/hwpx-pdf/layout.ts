import type { HwpDocument } from "@rhwp/core";
import { toEditable } from "../../../formats/open.js";
import { withHwpEngine } from "../../../formats/rhwp.js";
import { type EditedSections, engineCopy } from "./engine-copy.js";
import { mendPageEnds } from "./page-ends.js";

/** Opens an HWPX or HWP in the engine, laid out as it is printed. */
export async function withLayout<T>(
  bytes: Uint8Array,
  template: Uint8Array | undefined,
  use: (document: HwpDocument, edited: EditedSections) => T | Promise<T>,
): Promise<T> {
  const copy = engineCopy(await toEditable(bytes), template);
  return withHwpEngine(copy.bytes, (document) => {
    mendPageEnds(document, copy.edited);
    return use(document, copy.edited);
  });
}
