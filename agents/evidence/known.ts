import type { Analysis, Field } from "../analyzer/analysis.js";
import { scaleIn, withNotedUnits } from "../ingestor/meaning/units.js";
import type { Source } from "../ingestor/source.js";
import { claimsIn } from "./claims.js";
import { type DateReading, endsMonth, loneDaysIn, namesOf, possibleDatesIn } from "./dates.js";
import { labelsIn, statedByForm } from "./form-text.js";
import { KnownDates } from "./known-dates.js";
import { DIGITS, KnownNumbers } from "./numbers.js";
import { Parts } from "./parts.js";
import { columnUnit, looseNumeralsIn, type Quantity, quantitiesIn } from "./quantities.js";
import { momentsOf, spansBetween, timesIn } from "./spans.js";
import { bare, pattern, vocabulary } from "./vocabulary.js";

const TOTAL = pattern("total");
const PERSON = pattern("personLabel");
const ORGANISATION = pattern("organisationLabel");
const SPOKEN_AMOUNT = pattern("spokenAmount", "gu");
const MONTH_COLUMN = pattern("monthColumn");
const DEMONYM = pattern("demonym");
const IMPLIED = Object.entries(vocabulary.impliedNumbers).map(([words, digits]) => ({
  words: new RegExp(words, "i"),
  digits,
}));

function scalesOf(fields: Field[]): number[] {
  const units = fields.flatMap((field) => {
    if (field.kind === "list") return field.columns.map((column) => column.unit);
    return field.kind === "value"
      ? [field.unit, ...field.slots.map((slot) => ("blank" in slot ? slot.blank : ""))]
      : [];
  });
  const scales = units.map((unit) => columnUnit(`(${unit?.replace(/^[\s0O○]+/, "")})`)?.scale ?? 1);
  return [...new Set(scales)].filter((scale) => scale > 1);
}

/** All that the sources and the form itself state, indexed for look-up. */
export class Known {
  readonly numbers: KnownNumbers;
  readonly dates = new KnownDates();
  readonly parts = new Parts();
  private readonly formCodes: Set<string>;
  private readonly words = new Set(vocabulary.commonTerms.map((term) => term.toLowerCase()));
  private readonly serials: string[] = [];
  private readonly lines: string[] = [];
  private letters: string | undefined;

  constructor(sources: Source[], analysis?: Analysis, formText = "") {
    const fields = analysis?.fields ?? [];
    this.numbers = new KnownNumbers(scalesOf(fields));
    for (const source of sources) {
      this.addWords(source.name);
      for (const picture of source.pictures) this.addText(picture.caption);
      for (const picture of source.pictures) this.addWords(picture.name);
      for (const block of withNotedUnits(source.blocks)) {
        if (block.kind === "table") this.addTable(block.header, block.rows);
        else {
          const [, label, figure] = /^(.{1,60}\)): (\S+)$/.exec(block.text) ?? [];
          if (label && figure) this.addCell(figure, label, "");
          this.addText(block.text);
        }
      }
      this.dates.endSource();
    }
    for (const text of labelsIn(analysis)) this.addText(text);
    // The form's own numbering must not vouch for a count of anything.
    for (const one of statedByForm(analysis, formText).flatMap((line) => this.addLine(line))) {
      this.addQuantity(one.unit && one.unit !== "count" ? one : { ...one, unit: DIGITS });
    }
    // A guide's terms may be used, but its numbers are mostly samples.
    for (const field of fields) this.addWords(field.guide);
    this.addWords(formText);
    this.formCodes = new Set(formText.match(/^\d{1,4}$/gm));
    const all = this.lines.join("\n");
    for (const [words, codes] of Object.entries(vocabulary.impliedWords))
      if (new RegExp(words, "i").test(all)) this.addWords(codes);
  }

  /** Whether the form prints the number by itself, as a table of codes does. */
  hasFormCode(code: string): boolean {
    return this.formCodes.has(code);
  }

  hasWord(word: string): boolean {
    const lower = word.toLowerCase();
    if ([lower, lower.replace(/s$/, ""), `${lower}s`].some((one) => this.words.has(one))) return true;
    // "Sweden" vouches for "Swedish".
    const stem = lower.replace(DEMONYM, "");
    return stem !== lower && ["", "a", "e", "y", "en", "ia", "ore"].some((end) => this.words.has(stem + end));
  }

  /** Notes call a relative by the given name alone. It holds with a surname that at least two people there share. */
  hasRelative(name: string): boolean {
    if (!/^[가-힣]{3}$/.test(name)) return false;
    const text = this.lines.join("\n");
    const namesakes = new Set(text.match(new RegExp(`(?<![가-힣])${name[0]}[가-힣]{2}(?![가-힣])`, "g")));
    return namesakes.size >= 2 && new RegExp(`(?<![가-힣])${name.slice(1)}`).test(text);
  }

  /** Whether the text stands anywhere, however it is spaced. */
  hasLetters(text: string): boolean {
    this.letters ??= this.lines.map(bare).join("\n");
    return this.letters.includes(bare(text));
  }

  hasSerial(text: string): boolean {
    const digits = text.replace(/\D/g, "").replace(/^0/, "");
    // A country code may be put before a number that the source gives without one.
    const national = /^\+\d{1,3}[ .-](.*)/.exec(text)?.[1]?.replace(/\D/g, "").replace(/^0/, "");
    return this.serials.some((serial) => serial.includes(digits) || serial.replace(/^0/, "") === national);
  }

  /** A chat puts a code right by its ending alone: "not 2208 but 2280". */
  hasMended(code: string): boolean {
    const [, stem, ending] = /^(.*\D)(\d{3,})$/.exec(code) ?? [];
    if (!stem || !ending) return false;
    return this.lines
      .flatMap((text) => text.split("\n"))
      .map((line): string[] => line.match(/(?<![\w,.-])\d+(?![\w-]|[,.]\d)/g) ?? [])
      .filter((numbers) => numbers.includes(ending))
      .some((numbers) =>
        numbers.some((old) => old !== ending && old.length === ending.length && this.hasLetters(stem + old)),
      );
  }

  private addWords(text: string): void {
    this.lines.push(text);
    for (const [word] of text.toLowerCase().matchAll(/[a-z]+/g)) this.words.add(word);
    for (const [word] of text.toLowerCase().matchAll(/[a-z\d]+(?:[.-]\d+)*/g)) this.words.add(word);
  }

  private addText(text: string): void {
    this.addWords(text);
    for (const line of text.split("\n")) for (const one of this.addLine(line)) this.addQuantity(one);
  }

  /** Indexes all but the quantities, whose unit may depend on a header. */
  private addLine(line: string): Quantity[] {
    const claims = claimsIn(line);
    const { codes, serials, dates, quantities } = claims;
    for (const number of [...codes, ...serials]) this.parts.addNumber(number);
    for (const code of codes) this.words.add(code.toLowerCase());
    // A letter before a long number often only says what it is, as in the postcode `S520418`.
    for (const code of codes) this.serials.push(...(/^[A-Z](\d{5,})$/.exec(code)?.slice(1) ?? []));
    for (const serial of [...serials, ...(line.match(/\d[\d -]{5,}\d|\d{3}\.\d{3,4}\.\d{4}/g) ?? [])]) {
      this.serials.push(serial.replace(/\D/g, ""));
    }
    this.dates.addMonthsNamedIn(line.replace(/\b[A-Za-z]{3,9}\.?,?(?: \d{1,2}\w{0,2},?)? \d{4}/g, ""));
    for (const day of loneDaysIn(line, dates)) this.dates.addLoneDay(day);
    for (const date of dates.filter((one) => endsMonth(line, one)))
      for (const one of date.readings) this.dates.addMonthEnd(one);
    for (const { readings, decimal } of dates) {
      if (decimal) this.numbers.add(decimal);
      for (const reading of readings) this.addDate(reading);
    }
    for (const reading of possibleDatesIn(claims.rest + serials.join(" "))) this.addDate(reading);
    // A career or a lease is told by its length. Short lengths are too common to be vouched for without a quote.
    const spans = dates.length === 2 ? spansBetween(momentsOf({ ...claims, quantities: [] })) : [];
    for (const { value, unit } of spans) if (unit === "month" && value > 12) this.numbers.add(value, unit);
    for (const hour of timesIn(line).map(({ minutes }) => Math.floor(minutes / 60))) {
      for (const either of hour > 12 ? [hour, hour - 12] : []) this.numbers.add(either, "hour");
    }
    const implied = IMPLIED.filter(({ words }) => words.test(line)).flatMap(({ digits }) => quantitiesIn(digits));
    // In speech, `1억 2천` is 120 million: the last group leaves out its 만.
    const spoken = (line.match(SPOKEN_AMOUNT) ?? []).flatMap((amount) => quantitiesIn(`${amount}만`));
    for (const one of [...implied, ...spoken, ...looseNumeralsIn(line)]) this.addQuantity(one);
    return quantities;
  }

  private addDate(reading: DateReading): void {
    this.dates.add(reading);
    this.parts.addDate(reading);
    for (const name of namesOf(reading)) this.words.add(name);
    if (reading.year === undefined) return;
    this.numbers.add(reading.year, "year");
    const day = reading.part.split("-").map((part) => part.padStart(2, "0"));
    if (day.length === 2) this.serials.push(reading.year + day.join(""));
  }

  private addQuantity({ value, unit, text, parts = [] }: Quantity): void {
    for (const part of parts) this.addQuantity(part);
    const isYear = /^(?:19|20)\d\d(?!\d)/.test(text) && [undefined, "year", "count"].includes(unit);
    this.numbers.add(value, unit);
    if (!isYear) return;
    this.addDate({ year: value, part: "" });
  }

  private addTable(header: string[], rows: string[][]): void {
    for (const cell of header) this.addText(cell);
    const isEntry = rows.map((row) => !row.some((cell) => TOTAL.test(cell)));
    const count = isEntry.filter(Boolean).length;
    for (const unit of [DIGITS, "cases", "kinds"]) this.numbers.add(count, unit);
    if (header.some((cell) => PERSON.test(cell))) this.numbers.add(count, "people");
    if (header.some((cell) => ORGANISATION.test(cell))) this.numbers.add(count, "places");

    const sums = new Map<string, { value: number; unit?: string }>();
    for (const [index, row] of rows.entries()) {
      for (const [column, cell] of row.entries()) {
        const amount = this.addCell(cell, header[column] ?? "", row[column - 1] ?? "", row[0]);
        if (!amount || !isEntry[index]) continue;
        // A form asks for the sum of a column, and for the sums of its stages or categories.
        const groups = row.map((label, at) => (at === column ? "" : `${at}:${label}`));
        for (const key of groups.map((group) => `${column}/${group}`)) {
          sums.set(key, { ...amount, value: amount.value + (sums.get(key)?.value ?? 0) });
        }
      }
    }
    for (const { value, unit } of sums.values()) this.numbers.add(value, unit);
  }

  /** Returns the cell's amount, where it holds nothing else. */
  private addCell(
    cell: string,
    header: string,
    label: string,
    rowName = "",
  ): { value: number; unit?: string } | undefined {
    this.addWords(cell);
    const quantities = cell.split("\n").flatMap((line) => this.addLine(line));
    const [only] = quantities;
    const alone = only && quantities.length === 1 && cell.trim().length <= only.text.length + 2 ? only : undefined;
    if (alone && alone.value <= 12 && MONTH_COLUMN.test(header)) this.dates.add({ part: `${alone.value}` });
    const column = alone && !alone.unit ? (columnUnit(header) ?? columnUnit(label) ?? columnUnit(rowName)) : undefined;
    const scale = Math.max(scaleIn(header), scaleIn(rowName));
    if (alone && !column && scale > 1) {
      this.addQuantity(alone);
      this.numbers.add(alone.value * scale, alone.unit);
      return { value: alone.value * scale, unit: alone.unit };
    }
    if (!alone || !column) {
      for (const one of quantities) this.addQuantity(one);
      return alone;
    }
    this.numbers.add(alone.value, DIGITS);
    this.numbers.add(alone.value * column.scale, column.unit);
    return { value: alone.value * column.scale, unit: column.unit };
  }
}
