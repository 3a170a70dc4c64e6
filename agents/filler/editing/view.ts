import { withCopies } from "../../../formats/copies.js";
import { viewDocument } from "../../../formats/open.js";
import type { Message } from "../../../support/message.js";
import { shorten, tidy } from "../../../support/text.js";
import { Addresses } from "../../analyzer/addresses.js";
import type { Field } from "../../analyzer/analysis.js";
import type { Refused } from "../../analyzer/edits/edit.js";
import { addressOf, notesOf, ruleLine } from "../../analyzer/transcript/draft.js";
import { transcriptOf } from "../../analyzer/transcript/transcript.js";
import { type Answer, contentText, USER } from "../../evidence/answers.js";
import { rewordedIn } from "../../evidence/reworded.js";
import type { Vault } from "../../models/vault.js";
import { refusalLines, type Standing } from "./take.js";

/** A filled form, with what was found when it was last built. */
export interface Built extends Standing {
  figures: { field: string; caption: string }[];
  gates: { id: string; status: string; detail: Message }[];
  refused: Refused[];
  pageCounts?: { blank: number; now: number };
}

type Form = Pick<Standing, "template" | "analysis">;
type Hide = (text: string) => string;

const LONGEST_PROSE = 400;

export function titled(title: string, lines: string[]): string {
  return lines.length > 0 ? `${title}\n${lines.join("\n")}` : "";
}

function addressesOf({ template, analysis }: Form): Addresses {
  return new Addresses(viewDocument(withCopies(template, analysis.copies)));
}

/** The blank form, with what is being removed, reserved or skipped. */
export function transcriptText(standing: Form): string {
  const { template, analysis } = standing;
  const blocks = transcriptOf(
    viewDocument(withCopies(template, analysis.copies)),
    notesOf(analysis, addressesOf(standing)),
  );
  return blocks.flatMap(({ lines }) => lines).join("\n");
}

function shown(field: Field, answer: Answer | undefined, hide: Hide, whole: boolean): string {
  if (!answer)
    return field.reserved
      ? `reserved: ${field.reserved}`
      : field.kind === "image" || (field.kind === "section" && field.by)
        ? ""
        : "?";
  const own = answer.author === USER ? " (the user's own)" : "";
  if (answer.kind === "list") return JSON.stringify(answer.rows.map((row) => row.map((cell) => hide(cell)))) + own;
  const text = hide(contentText(answer));
  return (whole || text.length <= LONGEST_PROSE ? JSON.stringify(text) : `${text.length} characters`) + own;
}

/** What each field holds. Long prose is given `whole` only to a model that does not have it before it. */
export function fieldLines(built: Form & Pick<Built, "answers" | "figures">, hide: Hide, whole: boolean): string[] {
  const addresses = addressesOf(built);
  return built.analysis.fields.map((field) => {
    const answer = built.answers.find((one) => one.field === field.id);
    const figures = built.figures
      .filter((figure) => figure.field === field.id)
      .map(({ caption }) => `figure "${caption}"`);
    const content = [shown(field, answer, hide, whole), ...figures].filter(Boolean).join("; ") || "?";
    return `«${field.id}» ${addressOf(field, addresses)}: ${content}`;
  });
}

/** What the model should know of the result beside its pages. */
export function findings(built: Built, vault: Vault, whole: boolean): string {
  const failed = built.gates.filter(({ status }) => status === "fail").map(({ id, detail }) => `- ${id}: ${detail.en}`);
  const reworded = rewordedIn(built.analysis, built.answers).map(
    ({ at, before }) => `- ${at}: "${shorten(tidy(before), 100)}"`,
  );
  return [
    titled(
      "NOT in the document:",
      refusalLines(built.refused).map((line) => `- ${line}`),
    ),
    titled("Failed gates:", failed),
    built.pageCounts && built.pageCounts.now !== built.pageCounts.blank
      ? `The blank form has ${built.pageCounts.blank} pages, and the result ${built.pageCounts.now}. Check where each page ends.`
      : "",
    titled("Plain wording of the form that is gone:", reworded),
    titled(
      "Rules in force:",
      built.analysis.rules.map((rule) => `- ${ruleLine(rule)}`),
    ),
    titled(
      "The fields now:",
      fieldLines(built, (text) => vault.hidePart(text), whole),
    ),
  ]
    .filter(Boolean)
    .join("\n\n");
}
