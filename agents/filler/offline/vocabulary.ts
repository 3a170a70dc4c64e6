import { readPatterns } from "../../../support/knowledge.js";

export const COPYING: Record<"sender" | "letterhead" | "fact" | "joiner" | "sentenceBreak", RegExp> =
  readPatterns("copying");
