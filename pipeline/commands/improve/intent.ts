import { readPatterns } from "../../../support/knowledge.js";
import { tidy } from "../../../support/text.js";

/** What an instruction asks for, as far as its words tell. `subject` is what is left to name a field; it may be empty. */
export type Intent =
  | { kind: "change"; name: string; value: string /** The value is quoted or has a digit. */; literal: boolean }
  | { kind: "figures"; way: "more" | "less" | "remove"; subject: string }
  | { kind: "length"; way: "more" | "less"; subject: string }
  | { kind: "other" };

type Word = "change" | "vague" | "figures" | "remove" | "less" | "more" | "filler";

const QUOTED = /^["'“‘](.*)["'”’]$/su;

/** Each of the `change` patterns captures a name and then a value. */
function changeIn(instruction: string, { change, vague }: Record<Word, RegExp>): Intent | undefined {
  const [name, value] = change.exec(instruction)?.slice(1).filter(Boolean) ?? [];
  if (!name || !value) return undefined;
  const quoted = QUOTED.exec(value)?.[1];
  if (quoted === undefined && vague.test(value)) return undefined;
  const bare = name.replace(/^(?:the|my|our)\s+/i, "").replace(QUOTED, "$1");
  return { kind: "change", name: bare, value: quoted ?? value, literal: quoted !== undefined || /\d/.test(value) };
}

const words = readPatterns<Word>("instructions");

export function intentOf(instruction: string): Intent {
  // The full stop of "Co., Ltd." belongs to the value.
  const text = instruction.replace(/(?<!\b(?:Inc|Ltd|Co|Corp|Jr))[.!\s]+$/i, "");
  const change = changeIn(text, words);
  if (change) return change;
  const all = [words.figures, words.remove, words.less, words.more, words.filler, words.filler];
  const subject = tidy(all.reduce((rest, pattern) => rest.replace(new RegExp(pattern, "giu"), " "), text));
  const way = (["remove", "less", "more"] as const).find((word) => words[word].test(text));
  if (way && words.figures.test(text)) return { kind: "figures", way, subject };
  return way === "more" || way === "less" ? { kind: "length", way, subject } : { kind: "other" };
}
