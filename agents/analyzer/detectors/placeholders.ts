import { languageOf } from "../../../support/message.js";
import type { Slot } from "../analysis.js";
import { cleanLabel, DATE_LABEL, optionsIn } from "../labels.js";
import { CONTACTS, termsOf } from "../lexicon.js";
import { nameBlank, wordsBefore } from "../naming.js";
import { placeholdersIn } from "../placeholders.js";
import type { Draft, Survey } from "../survey.js";
import { BLANKS, GUIDES } from "../vocabulary.js";
import { isStub } from "./stubs.js";

const PER_PARTY = [...CONTACTS, "#city", "#postcode"];

/** Named stand-ins in the text. Outside tables, one name means one value wherever it stands. */
export function detectPlaceholders(survey: Survey): void {
  const byName = new Map<string, Draft & { slots: Slot[] }>();
  for (const paragraph of survey.paragraphs) {
    if (survey.guides.has(paragraph) || paragraph.inContents) continue;
    for (const { name, isTag, ...span } of placeholdersIn(paragraph, survey.palette)) {
      if (!survey.isSpanFree(paragraph, span) || isStub(paragraph)) continue;
      const slot = {
        kind: "span" as const,
        paragraph: paragraph.id,
        ...span,
        blank: paragraph.text.slice(span.start, span.end),
      };
      const named = nameBlank(survey, paragraph, span);
      const lead = wordsBefore(survey, paragraph, span);
      const inCell = survey.placeOf(paragraph).cell !== undefined;
      const alone = paragraph.text.trim() === paragraph.text.slice(span.start, span.end);
      const question = alone && !inCell && isTag ? cleanLabel(survey.wordingBefore(paragraph)?.text ?? "") : "";
      if (question.length > 30 && GUIDES.narrative.test(question) && !BLANKS.tag.test(question)) {
        const place = { kind: "flow" as const, after: paragraph.id };
        const layout = {
          place,
          like: paragraph.id,
          outline: [],
          stubs: [paragraph.id],
          width: survey.document.page.width,
        };
        survey.claim(paragraph);
        survey.add(
          { kind: "section", label: question, aliases: [name], guide: slot.blank, summary: false, ...layout },
          paragraph,
        );
        continue;
      }
      const labelled = named.label !== "" && (lead ? /[:：?]$/.test(lead) : inCell);
      survey.claimSpan(paragraph, span);
      // Beside a label that says the same, `<Street Address>` is each party's own.
      const echoesLabel =
        labelled &&
        inCell &&
        termsOf(name).some((term) => termsOf(named.label).includes(term) && PER_PARTY.includes(term));
      const key = isTag || !inCell || (name.includes(" ") && !echoesLabel) ? name.toLowerCase() : undefined;
      const twin = key === undefined ? undefined : byName.get(key);
      if (twin) {
        twin.slots.push(slot);
        continue;
      }
      const isDate = BLANKS.date.exec(name)?.[0].trim() === name;
      const ownName = isDate
        ? DATE_LABEL[languageOf(paragraph.text)]
        : cleanLabel(name.replace(/ [X#]+(?:\.[X#]+)*$/, ""));
      const own = BLANKS.date.test(name) && labelled ? [] : [ownName];
      const [label = name, ...aliases] = new Set(
        labelled ? (isTag ? [named.label, ...own] : [...own, named.label]) : own,
      );
      const base = { label, aliases, context: labelled || inCell ? named.context : [], slots: [slot] };
      const options =
        isTag ||
        (name.includes("/") && labelled && named.label.includes(name.split("/")[0] ?? "")) ||
        /^(?:insert|enter)/i.test(slot.blank.slice(1)) ||
        /^[A-Z]\w+ \w+\//.test(name)
          ? []
          : optionsIn(name).map((text) => ({ text }));
      const draft =
        options.length > 0
          ? {
              kind: "choice" as const,
              ...base,
              aliases: [...aliases, named.label.split(" ").slice(-4).join(" ")],
              options,
              multiple: false,
            }
          : { kind: "value" as const, ...base };
      survey.add(draft, paragraph, span.start);
      if (key !== undefined) byName.set(key, draft);
    }
  }
  // A table of contents repeats a heading's stand-in, and shows its value too.
  for (const paragraph of survey.paragraphs.filter(({ inContents }) => inContents)) {
    for (const { name, start, end } of placeholdersIn(paragraph, survey.palette)) {
      const blank = paragraph.text.slice(start, end);
      byName.get(name.toLowerCase())?.slots.push({ kind: "span", paragraph: paragraph.id, start, end, blank });
    }
  }
}
