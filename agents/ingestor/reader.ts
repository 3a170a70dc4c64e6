import type { Message } from "../../support/message.js";
import type { SourceBlock, SourceNote } from "./source.js";

/** Reads the text in a picture, such as a page of a PDF, and gives it as Markdown. */
export type ScanReader = (bytes: Uint8Array, mimeType: string, name: string) => Promise<string | undefined>;

export interface ReadOptions {
  readScan?: ScanReader;
  signal?: AbortSignal;
}

export interface SourceFile extends ReadOptions {
  name: string;
  bytes: Uint8Array;
  /** Says what had to be left out or assumed. The file's name is put before it. */
  warn(message: Message): void;
}

/** Text whose file does not say whether it is a heading, an item or a paragraph. Its looks decide. */
export interface Line {
  kind: "line";
  place: string;
  text: string;
  /** In any unit, as long as one file keeps to it. */
  indent?: number;
  /** An empty line stands above it. */
  gap?: boolean;
  size?: number;
  bold?: boolean;
}

export interface FoundPicture {
  kind: "picture";
  place: string;
  alt: string;
  /** Its bytes, or the address that a text gives for it. */
  content: Uint8Array | string;
  /** Set where the picture is the file itself. */
  name?: string;
}

export type Part = SourceBlock | Line | FoundPicture;

export interface Reading {
  /** In reading order. */
  parts: Part[];
  notes?: SourceNote[];
  scanned?: boolean;
}

export type Reader = (file: SourceFile) => Reading | Promise<Reading>;
