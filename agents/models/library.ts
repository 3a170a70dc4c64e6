import MiniSearch from "minisearch";
import { sourceToMarkdown } from "../ingestor/markdown.js";
import { blockText, type Source, type SourceBlock } from "../ingestor/source.js";
import { quoted } from "./task.js";

interface Passage {
  id: number;
  source: Source;
  heading: string;
  text: string;
}

const PASSAGE_LENGTH = 900;

/** Korean glues particles to its words, so it is matched by pairs of syllables. */
function tokenize(text: string): string[] {
  return (text.toLowerCase().match(/[가-힣]+|[^\P{L}가-힣]+|\d+/gu) ?? []).flatMap((word) =>
    /^[가-힣]{3}/.test(word)
      ? [...word.slice(1)].map((_, at) => word.slice(at, at + 2))
      : [word.replace(/(?<=...)s$/, "")],
  );
}

/** Long tables and paragraphs are cut into pieces that can stand alone: each piece of a table keeps the header. */
function piecesOf(block: SourceBlock): SourceBlock[] {
  const length = blockText(block).length;
  if (length <= PASSAGE_LENGTH) return [block];
  if (block.kind !== "table") {
    const pieces =
      block.text.match(new RegExp(`[^]{1,${PASSAGE_LENGTH}}(?:\\s|$)|\\S{1,${PASSAGE_LENGTH}}`, "g")) ?? [];
    return pieces.map((text) => ({ ...block, text }));
  }
  const size = Math.max(1, Math.floor((block.rows.length * PASSAGE_LENGTH) / length));
  const count = Math.ceil(block.rows.length / size);
  return Array.from({ length: count }, (_, at) => ({ ...block, rows: block.rows.slice(at * size, (at + 1) * size) }));
}

function passagesOf(source: Source): Omit<Passage, "id">[] {
  const passages: Omit<Passage, "id">[] = [];
  let heading = "";
  for (const block of source.blocks.flatMap(piecesOf)) {
    const text = sourceToMarkdown({ ...source, blocks: [block], pictures: [], notes: [] });
    const last = passages.at(-1);
    if (block.kind === "heading") heading = text;
    else if (last?.heading === heading && last.text.length + text.length <= PASSAGE_LENGTH) last.text += text;
    else passages.push({ source, heading, text });
  }
  return passages;
}

/** The sources as a prompt holds them: all of them when they fit, and the best passages when they do not. */
export class Library {
  private readonly whole: string;
  private searchable: { passages: Passage[]; index: MiniSearch<Passage> } | undefined;

  constructor(
    private readonly sources: Source[],
    private readonly capacity: number,
  ) {
    this.whole = sources.map((source) => quoted("source", sourceToMarkdown(source), source.name)).join("\n\n");
  }

  get length(): number {
    return this.whole.length;
  }

  get fits(): boolean {
    return this.whole.length <= this.capacity;
  }

  /** The queries take turns, so that each point of a guide gets its best passages before any gets its weaker ones. */
  textFor(queries: string[]): string {
    if (this.fits) return this.whole;
    const { passages, index } = this.search();
    const rankings = queries.map((query) => index.search(query, { boost: { heading: 2 } }).map(({ id }) => Number(id)));
    const turns = rankings.flatMap((ids) => ids.map((id, rank) => ({ id, rank }))).sort((a, b) => a.rank - b.rank);
    const chosen = new Set<number>();
    let room = this.capacity;
    for (const { id } of [...turns, ...passages]) {
      const { source, heading, text } = passages[id] as Passage;
      const length = source.name.length + heading.length + text.length;
      if (chosen.has(id) || length > room) continue;
      chosen.add(id);
      room -= length;
    }
    const texts = this.sources.flatMap((source) => {
      const own = passages.filter((passage) => passage.source === source && chosen.has(passage.id));
      const text = own.map(({ heading, text }, at) => (own[at - 1]?.heading === heading ? text : heading + text));
      return own.length > 0 ? [quoted("source", text.join("\n"), source.name)] : [];
    });
    return texts.join("\n\n");
  }

  private search(): { passages: Passage[]; index: MiniSearch<Passage> } {
    if (this.searchable) return this.searchable;
    const passages = this.sources.flatMap(passagesOf).map((passage, id) => ({ ...passage, id }));
    const index = new MiniSearch<Passage>({ fields: ["heading", "text"], tokenize });
    index.addAll(passages.map((passage) => ({ ...passage, heading: `${passage.source.name} ${passage.heading}` })));
    this.searchable = { passages, index };
    return this.searchable;
  }
}
