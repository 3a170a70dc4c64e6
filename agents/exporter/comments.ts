import type { Comment } from "../../formats/docx/redline/comments.js";
import { bare, likeness, pairsOf } from "../../formats/docx/redline/likeness.js";
import type { Language } from "../../support/message.js";
import { shorten, tidy } from "../../support/text.js";
import { type Answer, type Evidence, USER } from "../evidence/answers.js";
import type { WrittenText } from "../renderer/input.js";
import { parseSection } from "../renderer/markdown.js";
import { wordsIn } from "./report/words.js";

const QUOTE_LENGTH = 400;

/** An answer's text in the pieces that become paragraphs. */
function piecesOf(answer: Answer): string[] {
  switch (answer.kind) {
    case "value":
      return answer.text.split("\n");
    case "choice":
      return answer.selected;
    case "list":
      return answer.rows.flat();
    case "section":
      return parseSection(answer.markdown).flatMap((block) =>
        block.kind === "table" ? block.rows.flat() : block.text,
      );
  }
}

function cited({ source, place, quote }: Evidence): string {
  return `${[source, place].filter(Boolean).join(", ")}: “${shorten(tidy(quote), QUOTE_LENGTH)}”`;
}

/** Word comments for the answers: each quote goes on the piece of the answer that is most like it. */
export function evidenceComments(answers: Answer[], written: WrittenText[], language: Language): Comment[] {
  const words = wordsIn(language);
  return answers.flatMap((answer) => {
    const spelled = written.filter(({ field }) => field === answer.field).map(({ text }) => text);
    const pieces = (spelled.length > 0 ? spelled : piecesOf(answer))
      .filter(bare)
      .map((anchor) => ({ anchor, pairs: pairsOf(anchor) }));
    const [first] = pieces;
    if (!first) return [];
    const level = words[answer.author === USER ? "user" : answer.confidence];
    if (answer.evidence.length === 0) return [{ anchor: first.anchor, text: level }];
    const quotes = new Map<string, string[]>();
    for (const evidence of answer.evidence) {
      const pairs = pairsOf(evidence.quote);
      const { anchor } = pieces.reduce((best, one) =>
        likeness(one.pairs, pairs) > likeness(best.pairs, pairs) ? one : best,
      );
      quotes.set(anchor, [...(quotes.get(anchor) ?? []), cited(evidence)]);
    }
    return [...quotes].map(([anchor, lines]) => ({ anchor, text: [level, ...lines].join("\n") }));
  });
}
