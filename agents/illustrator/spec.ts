export const PRESETS = ["infographic", "technical_illustration", "chart", "photorealistic", "concept"] as const;
export type Preset = (typeof PRESETS)[number];

/** A few words, with a line of explanation that may be empty. */
export interface Entry {
  label: string;
  detail: string;
}

/** Values are spelled as the source spells them, so that they can be traced. An empty value is a gap. */
export interface Series {
  name: string;
  unit: string;
  values: string[];
}

/** A figure to draw or generate, as data. Its title becomes the caption. */
export type FigureSpec = { title: string } & (
  | { kind: "bar" | "line"; categories: string[]; series: Series[] }
  /** Parts with one label are added up, and each is shown with its share of the whole. */
  | { kind: "pie"; unit: string; parts: { label: string; value: string }[] }
  | { kind: "market" | "stats"; items: (Entry & { value: string })[] }
  | { kind: "gantt"; tasks: { label: string; start: string; end: string }[] }
  | { kind: "timeline"; events: (Entry & { when: string })[] }
  | { kind: "process" | "points"; items: Entry[] }
  | { kind: "organisation"; head: Entry; members: (Entry & { planned: boolean })[] }
  | { kind: "diagram"; links: { from: string; to: string; label: string }[] }
  | { kind: "comparison"; ours: string; products: string[]; rows: { label: string; cells: string[] }[] }
  | { kind: "picture"; name: string }
  | { kind: "generated"; preset: Preset; prompt: string }
);

export type SpecOf<Kind extends FigureSpec["kind"]> = FigureSpec & { kind: Kind };
export type DrawnSpec = Exclude<FigureSpec, { kind: "picture" | "generated" }>;

/** A writer's wish for a figure in a section or an image cell. */
export interface FigureRequest {
  field: string;
  /** A few words from the paragraph that the figure supports. */
  after: string;
  spec: FigureSpec;
}

type Schema = Record<string, unknown>;

const string: Schema = { type: "string" };
const text = (description: string): Schema => ({ type: "string", description });
const list = (items: Schema, minItems: number, maxItems: number): Schema => ({
  type: "array",
  items,
  minItems,
  maxItems,
});

// Structured output in strict mode wants every property required and no others allowed.
function object(properties: Record<string, Schema>): Schema {
  return { type: "object", properties, required: Object.keys(properties), additionalProperties: false };
}

function variant(kinds: FigureSpec["kind"][], description: string, properties: Record<string, Schema>): Schema {
  return {
    ...object({ kind: { type: "string", enum: kinds }, title: text("The caption"), ...properties }),
    description,
  };
}

const entry = { label: text("A few words"), detail: text("One short line, or empty") };
const value = text("A number, spelled exactly as in the source");
const unit = text("The unit that the values leave out, or empty");

export const figureSpecSchema: Schema = {
  anyOf: [
    variant(["bar", "line"], "Numbers by category (bar) or over time (line). Each unit gets its own panel.", {
      categories: list(string, 2, 12),
      series: list(object({ name: string, unit, values: list(value, 2, 12) }), 1, 4),
    }),
    variant(["pie"], "All the parts of one whole, without the total. Parts with the same label are added up.", {
      unit,
      parts: list(object({ label: string, value }), 2, 40),
    }),
    variant(
      ["market", "stats"],
      "market: nested market sizes (TAM, SAM, SOM). stats: key numbers, each with its unit.",
      {
        items: list(object({ value, ...entry }), 2, 4),
      },
    ),
    variant(["gantt"], "A schedule. start and end are months or dates, such as 2026.05.", {
      tasks: list(object({ label: string, start: string, end: string }), 2, 12),
    }),
    variant(["timeline"], "Milestones in order of time.", { events: list(object({ when: string, ...entry }), 2, 6) }),
    variant(["process", "points"], "process: steps in an order that the sources state. points: parallel points.", {
      items: list(object(entry), 2, 6),
    }),
    variant(["organisation"], "A team under its head, by role. planned marks a post that is not filled yet.", {
      head: object(entry),
      members: list(object({ ...entry, planned: { type: "boolean" } }), 2, 10),
    }),
    variant(["diagram"], "A system or business model: arrows between named parts. A label may be empty.", {
      links: list(object({ from: string, to: string, label: string }), 2, 12),
    }),
    variant(["comparison"], "Products side by side, with one cell for each in a row. ours names the applicant's.", {
      ours: string,
      products: list(string, 2, 5),
      rows: list(object({ label: string, cells: list(string, 2, 5) }), 2, 7),
    }),
    variant(["picture"], "One of the user's own pictures.", { name: text("Its file name") }),
    variant(["generated"], "A concept or product scene from an image model. Never for numbers or real people.", {
      preset: { type: "string", enum: [...PRESETS] },
      prompt: text("What to show, from the sources, naming the real product"),
    }),
  ],
};

/** The same spec with every piece of text that a reader or an image service would see passed through `change`. */
export function mapSpecText<T extends FigureSpec>(spec: T, change: (text: string) => string): T {
  const fixed = spec.kind === "picture" ? ["kind", "name"] : ["kind", "preset"];
  const walk = (node: unknown): unknown => {
    if (typeof node === "string") return change(node);
    if (Array.isArray(node)) return node.map(walk);
    if (typeof node !== "object" || node === null) return node;
    return Object.fromEntries(Object.entries(node).map(([key, one]) => [key, fixed.includes(key) ? one : walk(one)]));
  };
  return walk(spec) as T;
}

/** All the text of a spec, one piece to a line. */
export function specText(spec: FigureSpec): string {
  const lines: string[] = [];
  mapSpecText(spec, (line) => {
    if (line) lines.push(line);
    return line;
  });
  return lines.join("\n");
}
