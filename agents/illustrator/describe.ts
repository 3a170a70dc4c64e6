import { shorten } from "../../support/text.js";
import { withUnit } from "./quantity.js";
import { type DrawnSpec, type FigureSpec, type Link, specText } from "./spec.js";
import { shareIn, type Terms, termsOf } from "./terms.js";

const ALT_LENGTH = 400;
const SAME_CONTENT = 0.7;
const NEARLY_ALL = 0.85;

/** Kinds that can say the same thing. */
const FAMILIES: FigureSpec["kind"][][] = [
  ["bar", "line", "pie", "market", "stats"],
  ["gantt", "timeline", "process", "points", "diagram", "schematic"],
];

function entryText({ label, detail }: { label: string; detail?: string }): string {
  return detail ? `${label}: ${detail}` : label;
}

function linkText({ from, to, label }: Link): string {
  return entryText({ label: `${from} → ${to}`, detail: label });
}

/** What a figure states, one statement to a line, with each number beside its unit. */
function statementsOf(spec: DrawnSpec): string[] {
  switch (spec.kind) {
    case "bar":
    case "line":
      return spec.series
        .flatMap(({ name, unit, values }) =>
          values.flatMap((value, index) =>
            value ? `${name} (${spec.categories[index] ?? ""}): ${withUnit(value, unit)}` : [],
          ),
        )
        .concat(spec.note || []);
    case "pie":
      return spec.parts.map(({ label, value }) => `${label}: ${withUnit(value, spec.unit)}`);
    case "market":
    case "stats":
      return spec.items.map((item) => `${item.label}: ${item.value} ${item.detail}`.trim());
    case "gantt":
      return spec.tasks.map(({ label, start, end, note = "" }) => `${label}: ${start} ~ ${end} ${note}`.trim());
    case "timeline":
      return spec.events.map((event) => `${event.when}: ${entryText(event)}`);
    case "process":
    case "points":
      return spec.items.map(entryText);
    case "organisation":
      return [spec.head, ...spec.members].map(entryText);
    case "diagram":
      return spec.links.map(linkText);
    case "schematic":
      return [
        ...new Set(spec.parts.flatMap(({ group }) => group || [])),
        ...spec.parts.map(entryText),
        ...spec.links.map(linkText),
      ];
    case "sketch":
      return spec.callouts.map(entryText);
    case "comparison":
      return spec.rows.map(
        ({ label, cells }) =>
          `${label}: ${cells.map((cell, index) => `${spec.products[index] ?? ""} (${cell})`).join(", ")}`,
      );
  }
}

export function tracedText(spec: DrawnSpec): string {
  return [spec.title, ...statementsOf(spec)].join("\n");
}

export function altOf(spec: DrawnSpec): string {
  return shorten(`${spec.title}. ${statementsOf(spec).join("; ")}`, ALT_LENGTH);
}

/** Two figures of a like kind, of which one says little that the other does not. */
export function repeats(one: FigureSpec | undefined, other: FigureSpec | undefined): boolean {
  if (!one || !other) return false;
  if (one.kind === "organisation" && other.kind === "organisation") return true;
  if (one.kind !== other.kind && !FAMILIES.some((kinds) => kinds.includes(one.kind) && kinds.includes(other.kind)))
    return false;
  const [first, second] = [termsOf(specText({ ...one, title: "" })), termsOf(specText({ ...other, title: "" }))];
  const numbers = (terms: Set<string>): Set<string> =>
    new Set([...terms].filter((term) => /^(?!20\d\d$)\d/.test(term)));
  const overlap = (a: Set<string>, b: Set<string>): number => Math.max(shareIn(a, b), shareIn(b, a));
  const numeric = FAMILIES[0]?.includes(one.kind) && Math.min(numbers(first).size, numbers(second).size) >= 2;
  return (numeric ? overlap(numbers(first), numbers(second)) : overlap(first, second)) >= SAME_CONTENT;
}

/** The same kind with the same content, whatever their captions. */
export function saysTheSame(one: FigureSpec | undefined, other: FigureSpec | undefined): boolean {
  if (!one || one.kind !== other?.kind) return false;
  const [first, second] = [one, other].map((spec) => termsOf(specText({ ...spec, title: "" }))) as [Terms, Terms];
  return Math.min(shareIn(first, second), shareIn(second, first)) >= NEARLY_ALL;
}
