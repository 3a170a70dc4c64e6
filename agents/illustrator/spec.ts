export const PRESETS = ["infographic", "technical_illustration", "chart", "photorealistic", "concept"] as const;
export type Preset = (typeof PRESETS)[number];

/** A few words, with a line of explanation that may be empty. */
export interface Entry {
  label: string;
  detail: string;
  /** The name of a Lucide icon. */
  icon?: string;
}

/** A part of a schematic, on a grid. Parts with one `group` share a frame. */
export interface Part extends Omit<Entry, "detail"> {
  detail?: string;
  row: number;
  column: number;
  group?: string;
  main?: boolean;
}

export interface Link {
  from: string;
  to: string;
  label: string;
  main?: boolean;
}

/** Values are spelled as the source spells them, so that they can be traced. An empty value is a gap. */
export interface Series {
  name: string;
  unit: string;
  values: string[];
}

/** A figure to draw or generate, as data. Its title becomes the caption. */
export type FigureSpec = { title: string } & (
  | { kind: "bar" | "line"; categories: string[]; series: Series[]; highlight?: string; note?: string }
  /** Parts with one label are added up, and each is shown with its share of the whole. */
  | { kind: "pie"; unit: string; parts: { label: string; value: string }[] }
  | { kind: "market" | "stats"; items: (Entry & { value: string })[] }
  | { kind: "gantt"; tasks: { label: string; start: string; end: string; note?: string; main?: boolean }[] }
  | { kind: "timeline"; events: (Entry & { when: string })[] }
  | { kind: "process" | "points"; items: Entry[] }
  | { kind: "organisation"; head: Entry; members: (Entry & { planned: boolean })[] }
  | { kind: "diagram"; links: Link[] }
  | { kind: "schematic"; parts: Part[]; links: Link[] }
  /** `svg` holds plain shapes. Each callout names the point at `x`, `y` of them. */
  | { kind: "sketch"; svg: string; callouts: { label: string; detail?: string; x: number; y: number }[] }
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
  /** The sums behind its worked-out numbers. They stay off the page. */
  calculations?: string[];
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

function object(required: Record<string, Schema>, optional: Record<string, Schema> = {}): Schema {
  const properties = { ...required, ...optional };
  return { type: "object", properties, required: Object.keys(required), additionalProperties: false };
}

function variant(
  kinds: FigureSpec["kind"][],
  description: string,
  required: Record<string, Schema>,
  optional: Record<string, Schema> = {},
): Schema {
  return {
    ...object({ kind: { type: "string", enum: kinds }, title: text("The caption"), ...required }, optional),
    description,
  };
}

const entry = { label: text("A few words"), detail: text("One short line, or empty") };
const icon = text("A Lucide icon's name");
const main: Schema = { type: "boolean", description: "Set off from the rest" };
const number: Schema = { type: "number" };
const track: Schema = { type: "number", minimum: 0, maximum: 8 };
const link = object({ from: string, to: string, label: string }, { main });
const value = text("A number, spelled as in the source");
const unit = text("The unit that the values leave out, or empty");

export const figureSpecSchema: Schema = {
  anyOf: [
    variant(
      ["bar", "line"],
      "Numbers by category (bar) or over time (line). Each unit gets its own panel.",
      {
        categories: list(string, 2, 12),
        series: list(object({ name: string, unit, values: list(value, 2, 12) }), 1, 4),
      },
      { highlight: text("The category that makes the point"), note: text("The point, in a few words") },
    ),
    variant(["pie"], "All the parts of one whole, without the total. Parts with the same label are added up.", {
      unit,
      parts: list(object({ label: string, value }), 2, 40),
    }),
    variant(
      ["market", "stats"],
      "market: nested market sizes (TAM, SAM, SOM). stats: key numbers, each with its unit.",
      {
        items: list(object({ value, ...entry }, { icon }), 2, 4),
      },
    ),
    variant(["gantt"], "A schedule. start and end are months or dates, such as 2026.05.", {
      tasks: list(
        object({ label: string, start: string, end: string }, { note: text("Its result or owner"), main }),
        2,
        16,
      ),
    }),
    variant(["timeline"], "Milestones in order of time.", { events: list(object({ when: string, ...entry }), 2, 6) }),
    variant(["process", "points"], "process: steps in an order that the sources state. points: parallel points.", {
      items: list(object(entry, { icon }), 2, 6),
    }),
    variant(["organisation"], "A team under its head, by role. planned marks a post that is not filled yet.", {
      head: object(entry),
      members: list(object({ ...entry, planned: { type: "boolean" } }, { icon }), 2, 10),
    }),
    variant(["diagram"], "Arrows between named parts, arranged by Dokkit. A label may be empty.", {
      links: list(link, 2, 12),
    }),
    variant(["schematic"], "A system or business model that you arrange on a grid. Links name parts by their label.", {
      parts: list(
        object({ label: string, row: track, column: track }, { detail: string, icon, group: string, main }),
        2,
        14,
      ),
      links: list(link, 0, 16),
    }),
    variant(["sketch"], "A product, section or screen in SVG shapes, with callouts to points of it.", {
      svg: string,
      callouts: list(object({ label: string, x: number, y: number }, { detail: string }), 1, 8),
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
  const fixed = spec.kind === "picture" ? ["kind", "name"] : ["kind", "preset", "icon", "svg"];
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
