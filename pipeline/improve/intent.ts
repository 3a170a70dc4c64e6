import { readPatterns, readVocabulary } from "../../support/knowledge.js";
import { tidy } from "../../support/text.js";

/** What an instruction asks for, as far as its words tell. `subject` is what is left to name a field; it may be empty. */
export type Intent =
  | { kind: "change"; name: string; value: string /** The value is quoted or has a digit. */; literal: boolean }
  | { kind: "figures"; way: "more" | "less" | "remove"; subject: string }
  | { kind: "length"; way: "more" | "less"; subject: string }
  | { kind: "other" };

type Word = "vague" | "figures" | "remove" | "less" | "more" | "filler";

const QUOTED = /^["'“‘](.*)["'”’]$/su;

function changeIn(instruction: string, vague: RegExp): Intent | undefined {
  for (const pattern of readVocabulary<{ change: string[] }>("instructions").change) {
    const { name, value } = new RegExp(pattern, "isu").exec(instruction)?.groups ?? {};
    if (!name || !value) continue;
    const quoted = QUOTED.exec(value)?.[1];
    if (quoted === undefined && vague.test(value)) return undefined;
    const bare = name.replace(QUOTED, "$1").replace(/^(?:the|my|our)\s+/i, "");
    return { kind: "change", name: bare, value: quoted ?? value, literal: quoted !== undefined || /\d/.test(value) };
  }
  return undefined;
}

let words: Record<Word, RegExp> | undefined;

export function intentOf(instruction: string): Intent {
  words ??= readPatterns<Word>("instructions");
  // The full stop of "Co., Ltd." belongs to the value.
  const text = instruction.replace(/(?<!\b(?:Inc|Ltd|Co|Corp|Jr))[.!\s]+$/i, "");
  const change = changeIn(text, words.vague);
  if (change) return change;
  const all = [words.figures, words.remove, words.less, words.more, words.filler, words.filler];
  const subject = tidy(all.reduce((rest, pattern) => rest.replace(new RegExp(pattern, "giu"), " "), text));
  const way = (["remove", "less", "more"] as const).find((word) => words?.[word].test(text));
  if (way && words.figures.test(text)) return { kind: "figures", way, subject };
  return way === "more" || way === "less" ? { kind: "length", way, subject } : { kind: "other" };
}
