import type { Control, Paragraph } from "../../../formats/model.js";
import type { Points } from "../../../formats/units.js";
import { textOf } from "../../../formats/walk.js";
import { matchesOf } from "../../../support/knowledge.js";
import { languageOf } from "../../../support/message.js";
import { letters, squeeze, tidy } from "../../../support/text.js";
import type { Slot } from "../analysis.js";
import { findDummies, overlaps } from "../dummies.js";
import { cleanLabel, DATE_LABEL, humanize, optionsIn } from "../labels.js";
import { isKnownLabel, KINDS, termsOf } from "../lexicon.js";
import { nameBlank, surroundings, wordsBefore } from "../naming.js";
import { placeholdersIn, without } from "../placeholders.js";
import type { Draft, Survey } from "../survey.js";
import { BLANKS, GUIDES, LINES } from "../vocabulary.js";

const PROSE_HEIGHT: Points = 60;
const MEANINGLESS = /^(?:text|dropdown|check|field|cell|date\s*\d)?\s*\d*$/i;

/** Many forms type a control's own name into it and never mark that as a prompt. */
function waitsForAnswer(survey: Survey, paragraph: Paragraph, control: Control, shown: string): boolean {
  if (control.prompting || !/[\p{L}\d]/u.test(shown) || GUIDES.genericPrompt.test(shown)) return true;
  const echoesName = [control.name, control.title].some((name) => letters(name).includes(letters(shown)));
  const standsIn = placeholdersIn(paragraph, survey.palette).some(
    ({ start }) => start >= control.start && start < control.end,
  );
  return echoesName || standsIn || findDummies(shown).length > 0 || survey.palette.tints(paragraph, control);
}

/** A control around a label and its blank, or around part of a placeholder, is not itself the place for the answer. */
function onlyWraps(survey: Survey, paragraph: Paragraph, control: Control): boolean {
  if (control.prompting || control.kind !== "text") return false;
  const lines = matchesOf(BLANKS.line, paragraph.text).map(({ index, 0: line }) => ({
    start: index,
    end: index + line.length,
  }));
  const blanks = [...placeholdersIn(paragraph, survey.palette), ...lines].filter((blank) => overlaps(blank, control));
  const outside = [
    { start: 0, end: control.start },
    { start: control.end, end: paragraph.text.length },
  ];
  const holdsHalfATag = blanks.some(
    (blank) => "isTag" in blank && blank.isTag && outside.some((span) => overlaps(span, blank)),
  );
  return holdsHalfATag || (blanks.length > 0 && /\p{L}{2}/u.test(without(paragraph.text, [...blanks, ...outside])));
}

/** Authors copy fields with their help text, so a name that shares no word with the printed label is stale. */
function labelsAgree(name: string, label: string): boolean {
  const terms = termsOf(label);
  return termsOf(name).some((term) => terms.includes(term) && !KINDS.has(term)) && name.length < label.length;
}

function asksForProse(label: string, height: Points): boolean {
  if (GUIDES.shortQuestion.test(label)) return false;
  return (
    label.includes("?") ||
    GUIDES.request.test(label) ||
    (label.length > 40 && GUIDES.narrative.test(label)) ||
    (height >= PROSE_HEIGHT && !isKnownLabel(label))
  );
}

function draftOf(survey: Survey, paragraph: Paragraph, control: Control, shown: string, slot: Slot): Draft | undefined {
  const prompt = GUIDES.genericPrompt.test(shown) ? "" : (/\p{L}.*[\p{L}\d]/u.exec(shown)?.[0] ?? "");
  const own = [prompt, control.title, humanize(control.name)]
    .map((name) =>
      cleanLabel(
        name
          .replace(BLANKS.promptVerb, "")
          .replace(/^\(\s*(.*?)\s*\)$/, "$1")
          .replace(/^.*:\s*(?=\S)/, ""),
      ),
    )
    .map((name) => (/^\w*(?:_|[a-z][A-Z\d])\w*$/.test(name) ? humanize(name) : name))
    .filter(
      (name) =>
        /\p{L}/u.test(name) &&
        !MEANINGLESS.test(name) &&
        !/^[a-z]+ \d$/.test(name) &&
        !GUIDES.genericPrompt.test(name) &&
        findDummies(name).length === 0,
    );
  const named = nameBlank(survey, paragraph, control);
  const lead = wordsBefore(survey, paragraph, control);
  if (!own[0] || findDummies(shown)[0]?.kind === "date")
    own.unshift(...(BLANKS.date.test(shown) ? [DATE_LABEL[languageOf(paragraph.text + named.context)]] : []));
  const sharesLabel = paragraph.controls.some(
    (other) =>
      other.start >= control.end &&
      other.kind === "text" &&
      other !== control &&
      !paragraph.text.slice(control.end, other.start).trim(),
  );
  const labelled =
    sharesLabel && own[0] && !LINES.hangul.test(lead)
      ? false
      : lead
        ? /[:：?]\W*$|\*$/.test(lead)
        : squeeze(paragraph.text.slice(control.end)) === "" && paragraph.controls.length === 1;
  // An empty field with only a machine name, tucked into other wording, is the issuing system's own.
  if (
    !labelled &&
    !shown &&
    !control.title &&
    !control.key?.startsWith("merge:") &&
    textOf(survey.placeOf(paragraph).siblings.slice(0, 4)).trim()
  )
    return undefined;
  const [label = "", ...aliases] = new Set((labelled ? [named.label, ...own] : [...own, named.label]).filter(Boolean));
  const guide = prompt.length > 12 && GUIDES.instruction.test(prompt) ? prompt : (named.remark ?? "");
  const base = {
    label,
    aliases: labelled
      ? aliases.filter((name) => (name === own[0] && prompt !== "") || labelsAgree(name, label))
      : aliases.filter((name) => name !== named.label),
    context: named.context,
  };
  const listed =
    control.kind === "dropdown"
      ? control.options.filter((text) => text && !GUIDES.genericPrompt.test(text))
      : optionsIn(shown).filter((_, __, [first = ""]) => !labelled || !label.includes(first));
  if (listed.length > 0)
    return { kind: "choice", ...base, options: listed.map((text) => ({ text })), multiple: false, slots: [slot] };
  const alone =
    control.kind === "text" &&
    control.held === undefined &&
    tidy(paragraph.text) === shown &&
    !control.key?.startsWith("bound:");
  const { cell } = survey.placeOf(paragraph);
  const width = cell?.width ?? survey.document.page.width;
  if (alone && labelled && width > 250 && (asksForProse(label, cell?.height ?? 0) || GUIDES.request.test(guide))) {
    const place = { kind: "control" as const, control: control.id };
    return {
      kind: "section",
      ...base,
      guide,
      place,
      like: paragraph.id,
      outline: [],
      stubs: [],
      summary: false,
      width,
    };
  }
  return { kind: "value", ...base, slots: [slot] };
}

/** Content controls, legacy form fields, merge fields and 누름틀. An answer that is already there stays. */
export function detectControls(survey: Survey): void {
  const byKey = new Map<string, Draft>();
  for (const paragraph of survey.paragraphs.filter((candidate) => survey.isFree(candidate))) {
    for (const control of paragraph.controls.filter(({ kind }) => kind !== "checkbox")) {
      if (onlyWraps(survey, paragraph, control)) continue;
      const shown = tidy((control.kind === "text" && control.held) || paragraph.text.slice(control.start, control.end));
      const open =
        !control.locked &&
        !BLANKS.captionName.test(humanize(control.name)) &&
        waitsForAnswer(survey, paragraph, control, shown);
      const slot: Slot = { kind: "control", control: control.id, blank: control.dateFormat ?? shown };
      const draft = open ? draftOf(survey, paragraph, control, shown, slot) : undefined;
      survey.claimSpan(paragraph, control);
      if (!draft?.label) continue;
      // Authors copy a control with its tag from question to question. Only its binding or its own name makes it one field.
      const copied =
        control.key?.startsWith("tag:") &&
        (GUIDES.genericPrompt.test(shown) || surroundings(survey, paragraph).label === draft.label);
      const key = control.key && (copied ? `${control.key} ${draft.label} ${draft.context}` : control.key);
      const twin = key ? byKey.get(key) : undefined;
      if (twin && "slots" in twin) {
        twin.slots.push(slot);
        twin.aliases = [...new Set([...(twin.aliases ?? []), draft.label])].filter((name) => name !== twin.label);
      } else {
        survey.add(draft, paragraph, control.start);
        if (key) byKey.set(key, draft);
      }
    }
  }
}
