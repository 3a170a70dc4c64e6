import { withCopies } from "../../../formats/copies.js";
import { viewDocument } from "../../../formats/open.js";
import type { Language } from "../../../support/message.js";
import { tidy } from "../../../support/text.js";
import { Addresses } from "../../analyzer/addresses.js";
import type { Analysis, Field } from "../../analyzer/analysis.js";
import { applyCorrections } from "../../analyzer/corrections/apply.js";
import { CORRECTIONS, type Corrections } from "../../analyzer/corrections/corrections.js";
import { placesOf } from "../../analyzer/places.js";
import { draftLine, notesOf, ruleLine } from "../../analyzer/transcript/draft.js";
import { transcriptOf } from "../../analyzer/transcript/transcript.js";
import { USER } from "../../evidence/answers.js";
import { isPlan } from "../../illustrator/hosts.js";
import { Library } from "../../models/library.js";
import { strings } from "../../models/schema.js";
import { allOf, quoted, type Task } from "../../models/task.js";
import { Vault } from "../../models/vault.js";
import { type Model, unusable } from "../model/write.js";
import { askedIn, replySchemas } from "./reply.js";
import { type Edits, isEditing, refusalLines, type Standing, type Taken, takeEdits, tryEdits } from "./take.js";
import { titled } from "./view.js";

export interface ReadRequest extends Standing {
  language: Language;
  pages?: Task<unknown>["pages"];
  /** The blocks that open a printed page of the blank form, with its number. */
  pageStarts?: Map<string, number>;
  /** The form will be filled for many applicants, whose sources come later. */
  forMany?: boolean;
  signal?: AbortSignal;
}

type Reply = Edits & Corrections & { calls?: string[] };

interface Part {
  text: string;
  fields: Field[];
}

/** A model reads a longer transcript less closely. */
const LONGEST_PART = 60_000;
const FOR_MANY =
  "This form will be filled for many applicants, later. Name every place to fill, each with `?`, and skip no part.";

/** Cuts between blocks, and between its rows only a table that is longer than a part. */
function partsOf({ template, analysis, pageStarts }: ReadRequest, size: number): Part[] {
  const document = viewDocument(withCopies(template, analysis.copies));
  const addresses = new Addresses(document);
  const texts = [""];
  const starts = new Map<string, number>();
  const notes = notesOf(analysis, addresses);
  for (const [id, page] of pageStarts ?? []) notes.set(id, [...(notes.get(id) ?? []), `opens page ${page}`]);
  for (const { block, lines } of transcriptOf(document, notes)) {
    const whole = lines.join("\n");
    for (const piece of whole.length > size ? whole.split(/\n(?=- )/) : [whole]) {
      if (texts.at(-1) && (texts.at(-1)?.length ?? 0) + piece.length > size) texts.push("");
      texts[texts.length - 1] += `${piece}\n`;
      if (!starts.has(block.id)) starts.set(block.id, texts.length - 1);
    }
  }
  const partOf = (field: Field): number => {
    const tops = [...document.body, ...document.margins];
    const top = addresses.top(placesOf(field, addresses)[0]?.id ?? "");
    const named = tops.slice(0, top ? tops.indexOf(top) + 1 : 0).findLast(({ id }) => starts.has(id));
    return starts.get(named?.id ?? "") ?? 0;
  };
  return texts.map((text, index) => {
    const fields = analysis.fields.filter((field) => texts.length === 1 || partOf(field) === index);
    const draft = titled(
      "The draft's fields:",
      fields.map((field) => draftLine(field, addresses)),
    );
    const rules = titled("The draft's rules:", index === 0 ? analysis.rules.map(ruleLine) : []);
    const heading = texts.length > 1 ? `Part ${index + 1} of ${texts.length} of the form. Edit only this part.\n` : "";
    return { text: [heading + text, draft, rules].filter(Boolean).join("\n"), fields };
  });
}

/** A reader's edits stand in place of the draft's fields. What is reserved stays, and so does what the user answered. */
function setAside(request: Standing, analysis: Analysis, fields: Field[]): Standing {
  const own = new Set(request.answers.filter(({ author }) => author === USER).map(({ field }) => field));
  const gone = new Set(fields.filter(({ id, reserved }) => !reserved && !own.has(id)).map(({ id }) => id));
  const addresses = new Addresses(viewDocument(withCopies(request.template, analysis.copies)));
  // A place to sign is found by its own line, more surely than by the heading that the detectors saw over it.
  const lineOf = (field: Field): string[] =>
    addresses.paragraphsOf(placesOf(field, addresses)[0]?.id ?? "").map(({ text }) => tidy(text));
  const rest = analysis.fields
    .filter(({ id }) => !gone.has(id))
    .map((field) => (field.reserved && !field.by ? { ...field, context: lineOf(field) } : field));
  return { ...request, analysis: { ...analysis, fields: rest, doubts: [], read: true } };
}

function taskOf(part: Part, index: number, request: ReadRequest, model: Model, library: Library): Task<Reply> {
  const { template, analysis, language, forMany } = request;
  // The kinds of figure are long to list. A plan is told them with its sections, and a form of blanks needs none.
  const draws = !isPlan(analysis) && part.fields.some(({ kind }) => kind === "section" || kind === "image");
  return {
    id: index === 0 ? "analysis" : `analysis-${index + 1}`,
    prompts: ["edits", "reading"],
    sources: library.textFor(part.fields.map(({ label }) => label)),
    input: `${quoted("form", part.text)}\n\n${forMany ? FOR_MANY : askedIn(language)}`,
    pages: index === 0 ? request.pages : undefined,
    ...replySchemas({ calls: strings }, CORRECTIONS, draws),
    check(given) {
      const reply = given as Reply;
      const { problems } = applyCorrections(viewDocument(withCopies(template, analysis.copies)), analysis, [reply]);
      if (!isEditing(reply)) return { value: reply, problems };
      const taken = tryEdits(setAside(request, analysis, part.fields), reply, model.name);
      // A short form's slips are mended with the look at its pages. A plan's must be mended before its sections are written.
      const waits = taken.analysis.fields.some(
        ({ id, kind, reserved }) => kind === "section" && !reserved && !taken.settled.includes(id),
      );
      return { value: reply, problems: waits || forMany ? [...problems, ...refusalLines(taken.refused)] : problems };
    },
  };
}

/** Has a model read the form and give its short facts, in one reply for each part. */
export async function read(request: ReadRequest, model: Model): Promise<Taken> {
  const { template, sources, signal } = request;
  const [library, vault] = [new Library(sources, model.capacity), new Vault(sources)];
  const parts = partsOf(request, Math.min(model.capacity / 2, LONGEST_PART));
  const outcomes = await allOf(
    parts.map((part, index) => model.run(taskOf(part, index, request, model, library), vault, signal)),
  );
  const replies = outcomes.flatMap(({ value }) => value ?? []);
  const corrected = applyCorrections(
    viewDocument(withCopies(template, request.analysis.copies)),
    request.analysis,
    replies,
  );
  const edited = parts.filter((_, index) => isEditing(outcomes[index]?.value ?? {}));
  const standing =
    edited.length > 0
      ? setAside(
          request,
          corrected.analysis,
          edited.flatMap(({ fields }) => fields),
        )
      : { ...request, analysis: corrected.analysis };
  const all = {
    lines: replies.flatMap(({ lines }) => lines ?? []),
    edits: replies.flatMap(({ edits }) => edits ?? []),
    notes: replies.flatMap(({ notes }) => notes ?? []),
    working: replies.flatMap(({ working }) => working ?? []),
  };
  const taken = await takeEdits(standing, all, model.name);
  const failed = outcomes.filter(({ value }) => !value).map(({ problems }) => unusable('"analysis"', problems));
  const unmade = corrected.problems.map((en) => ({ edit: "analysis", reason: { en, ko: en } }));
  return {
    ...taken,
    refused: [...unmade, ...taken.refused],
    warnings: [...failed, ...corrected.notes, ...taken.warnings],
    calls: replies.flatMap(({ calls }) => calls ?? []).filter((name) => sources.some((source) => source.name === name)),
  };
}
