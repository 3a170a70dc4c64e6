import type { Language, WithWarnings } from "../../../support/message.js";
import { numbersIn } from "../../../support/numbers.js";
import { shorten, tidy } from "../../../support/text.js";
import type { Analysis } from "../../analyzer/analysis.js";
import type { AmountAt, BudgetLimit, Call, Criterion } from "../../analyzer/call.js";
import { createGrounding } from "../../evidence/ground.js";
import type { Source } from "../../ingestor/source.js";
import { Library } from "../../models/library.js";
import { arrayOf, number, objectOf, string } from "../../models/schema.js";
import { type Checked, quoted, type Task } from "../../models/task.js";
import { notTaken } from "./check.js";
import { LANGUAGE_NAMES, listing } from "./describe.js";

export type CallRules = Omit<Call, "files" | "key">;

export interface CallRequest {
  analysis: Analysis;
  files: Source[];
  language: Language;
  signal?: AbortSignal;
}

interface Quoted {
  text: string;
  quote: string;
}

interface Reply {
  criteria?: (Criterion & { quote: string })[];
  limits?: BudgetLimit[];
  eligibility?: Quoted[];
  deadline?: Quoted;
  attachments?: Quoted[];
}

const AMOUNTS = arrayOf(objectOf({ field: string, column: string, rows: string }, "field"));
const QUOTED = objectOf({ quote: string, text: string }, "quote", "text");
const SCHEMA = objectOf({
  criteria: arrayOf(objectOf({ quote: string, name: string, weight: number, asks: string }, "quote", "name", "asks")),
  limits: arrayOf(
    objectOf(
      { quote: string, label: string, amounts: AMOUNTS, of: AMOUNTS, min: number, max: number },
      "quote",
      "label",
      "amounts",
    ),
  ),
  eligibility: arrayOf(QUOTED),
  deadline: QUOTED,
  attachments: arrayOf(QUOTED),
});

function describeAmounts({ fields }: Analysis): string {
  const lines = fields.flatMap((field) => {
    if (field.kind === "list")
      return [`${field.id}: a table of ${field.columns.map(({ label }) => tidy(label)).join(" | ")}`];
    const name = [field.label, field.context[0]].filter(Boolean).join(" < ");
    return field.kind === "value" && !field.reserved ? [`${field.id}: ${shorten(tidy(name), 50)}`] : [];
  });
  return ["The form's values and tables:", ...lines].join("\n");
}

function placeFault({ field: id, column }: AmountAt, { fields }: Analysis): string[] {
  const field = fields.find((one) => one.id === id);
  if (field?.kind !== "list") return field?.kind === "value" ? [] : [`"${id}" is no value or table of the form.`];
  return field.columns.some(({ label }) => tidy(label) === column) ? [] : [`name a \`column\` of the table "${id}".`];
}

function check(reply: Reply, { analysis, files }: CallRequest): Checked<WithWarnings<CallRules>> {
  const { locate, untraced } = createGrounding(files);
  const problems: string[] = [];
  const holds = (quote: string, said: string, more: string[] = []): boolean => {
    const unknown = untraced(said);
    const faults = [
      ...(locate(quote) ? [] : ["the call has no such quote. Copy it letter for letter."]),
      ...(unknown.length > 0 ? [`not found in the call: ${unknown.join(", ")}.`] : []),
      ...more,
    ];
    problems.push(...faults.map((fault) => `"${shorten(quote, 60)}": ${fault}`));
    return faults.length === 0;
  };
  const texts = (items: Quoted[] = []): string[] =>
    items.filter(({ quote, text }) => holds(quote, text)).map(({ text }) => text);
  const criteria = (reply.criteria ?? [])
    .filter(({ quote, weight }) =>
      holds(quote, "", weight === undefined || quote.includes(String(weight)) ? [] : ["quote the weight too."]),
    )
    .map(({ quote: _, ...criterion }) => criterion);
  const limits = (reply.limits ?? []).filter(({ quote, amounts, of = [], min, max }) => {
    const bounds = [min, max].flatMap((bound) => (bound === undefined ? [] : [bound]));
    const stated = numbersIn(quote).map(({ value }) => value);
    const isStated = bounds.length > 0 && bounds.every((bound) => stated.includes(bound));
    const places = [...amounts, ...of].flatMap((place) => placeFault(place, analysis));
    return holds(quote, "", [
      ...places,
      ...(isStated ? [] : ["give `min` or `max` as the number that the quote states."]),
    ]);
  });
  const [deadline] = texts(reply.deadline && [reply.deadline]);
  const value = {
    criteria,
    limits,
    eligibility: texts(reply.eligibility),
    deadline,
    attachments: texts(reply.attachments),
  };
  return { value: { value, warnings: problems.map((problem) => notTaken("call", problem)) }, problems };
}

export function callTask(request: CallRequest, capacity: number): Task<WithWarnings<CallRules>> {
  const { analysis, files, language } = request;
  const sections = analysis.fields.filter(({ kind }) => kind === "section").map(({ label }) => label);
  return {
    id: "call",
    prompts: ["call"],
    sources: new Library(files, capacity).textFor([...sections, analysis.title]),
    input: `${quoted("form", describeAmounts(analysis))}\n\nWrite \`text\` and \`asks\` in ${LANGUAGE_NAMES[language]}.`,
    schema: SCHEMA,
    check: (reply) => check(reply as Reply, request),
  };
}

/** What a writer needs of the call. */
export function describeCall({ criteria, limits }: CallRules): string {
  const scored = criteria.map(
    ({ name, weight, asks }) => `${name}${weight === undefined ? "" : ` (${weight})`}: ${asks}`,
  );
  const parts = [
    listing("The panel scores these, with these weights. Give room and evidence accordingly:", scored),
    listing(
      "The call's limits (never alter a figure to meet one):",
      limits.map(({ quote }) => tidy(quote)),
    ),
  ];
  return parts.filter(Boolean).join("\n\n");
}
