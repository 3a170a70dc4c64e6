import { tidy } from "../../../support/text.js";
import type { Source, SourcePicture } from "../../ingestor/source.js";
import { patterns } from "../words.js";

const PERSONAL = ["portrait", "document", "signature", "seal", "logo"] as const;

/** What a picture was supplied as. Only a `figure` may go anywhere but in a cell that asks for its kind. */
export type Role = (typeof PERSONAL)[number] | "figure";

export interface OwnPicture extends SourcePicture {
  source: string;
  /** It is a file of its own, and no part of a document. */
  loose: boolean;
  /** Its caption, or else its file's name in words. Empty where neither says anything. */
  title: string;
  role: Role;
}

function wordsIn(name: string): string {
  return tidy(name.replace(/\.\w+$/, "").replace(/[_/]+|(?<!\d)-|-(?!\d)/g, " "));
}

function describe(picture: SourcePicture, source: Source): OwnPicture {
  const loose = picture.name === source.name;
  const stem = wordsIn(picture.name.replace(/^.*\//, ""));
  const caption = picture.caption.replace(patterns.captionNumber, "").replace(/^[<[]\s*|\s*[>\]]$/g, "");
  const title = tidy(caption) || (loose && !patterns.unnamed.test(stem) ? stem.replace(/^\d{1,2}[ .)]+/, "") : "");
  // A picture inside a certificate or a CV is as personal as the file that it is in.
  const named = `${caption} ${wordsIn(source.name)}`;
  const role =
    PERSONAL.find((one) => patterns[one].test(named)) ?? (patterns.curriculum.test(named) ? "document" : "figure");
  return { ...picture, source: source.name, loose, title, role };
}

/** A writer may leave the folder out of a picture's name. */
export function pictureNamed(pictures: OwnPicture[], wanted: string): OwnPicture | undefined {
  return pictures.find(({ name }) => `/${name}`.endsWith(`/${wanted.normalize("NFC")}`));
}

/** Files come before pictures inside documents, which are often smaller copies. */
export function catalogue(sources: Source[]): OwnPicture[] {
  const pictures = sources.flatMap((source) => source.pictures.map((picture) => describe(picture, source)));
  return pictures.sort((one, other) => Number(other.loose) - Number(one.loose));
}
