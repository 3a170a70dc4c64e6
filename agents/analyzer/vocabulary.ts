import { readPatterns } from "../../support/knowledge.js";

type Patterns<Key extends string> = Record<Key, RegExp>;

export const GUIDES: Patterns<
  | "instruction"
  | "example"
  | "legal"
  | "guideTitle"
  | "deleteIt"
  | "editIt"
  | "deletePage"
  | "thisPage"
  | "pageName"
  | "genericPrompt"
  | "narrative"
  | "summary"
  | "sampleRow"
  | "closing"
  | "namedPage"
  | "attachment"
  | "enumerates"
  | "deleteGuides"
> = readPatterns("guides");

export const BLANKS: Patterns<
  | "unit"
  | "date"
  | "amountInWords"
  | "numbered"
  | "duration"
  | "enclosed"
  | "line"
  | "tag"
  | "templateCode"
  | "bracket"
  | "promptVerb"
  | "notAPrompt"
  | "seal"
  | "honorifics"
  | "openEnded"
  | "chooseOne"
  | "captionName"
  | "postcodeMark"
  | "ellipsis"
  | "total"
  | "subtotal"
  | "rowNumber"
  | "amountLabel"
  | "single"
  | "tickMark"
  | "formMarker"
  | "picture"
  | "portrait"
  | "logo"
  | "scan"
  | "captionPrompt"
  | "contentsTitle"
> = readPatterns("blanks");

export const RESERVED: Patterns<"signature" | "signingBlock" | "endorsement" | "consent" | "office" | "receipt"> =
  readPatterns("reserved");
