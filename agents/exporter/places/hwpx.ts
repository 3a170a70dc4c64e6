import { HwpxDocument } from "../../../formats/hwpx/document.js";
import type { Paragraph } from "../../../formats/model.js";
import { Package } from "../../../formats/package.js";
import { paragraphsIn } from "../../../formats/walk.js";
import type { XmlElement } from "../../../formats/xml.js";
import { squeeze } from "../../../support/text.js";
import { withLayout } from "../hwpx-pdf/layout.js";
import { type Area, Footprints } from "./footprints.js";

interface Bounds {
  x: number;
  y: number;
  w: number;
  h: number;
}

/** A node of the engine's render tree, which has the boxes of lines, cells and pictures. */
interface Drawn {
  type: string;
  bbox: Bounds;
  text?: string;
  children?: Drawn[];
}

/** A run of the engine's text layout, which says whose text it is. */
interface TextRun extends Bounds {
  text: string;
  charX: number[];
  secIdx?: number;
  paraIdx?: number;
  parentParaIdx?: number;
  cellPath?: { controlIndex: number; cellIndex: number; cellParaIndex: number }[];
}

interface Sheet {
  tree: Drawn;
  runs: TextRun[];
}

const MARGINS = /^(Header|Footer|FootnoteArea|MasterPage)$/;

const parse = <T>(json: string): T => JSON.parse(json.replace(/\p{Cc}/gu, " ")) as T;
const keyOf = ({ x, y }: Bounds, text = ""): string => `${x} ${y} ${text}`;

/** The lists of paragraphs in each object of a paragraph: a table's cells, or a shape's text. */
function listsIn(paragraph: XmlElement | undefined): XmlElement[][] {
  const objects = paragraph?.elements("hp:run").flatMap((run) => run.elements()) ?? [];
  return objects
    .filter(({ name }) => name !== "hp:ctrl" && name !== "hp:secPr")
    .map((object) =>
      object
        .all("hp:subList")
        .filter((list) => list.closest("hp:p") === paragraph && list.parent?.name !== "hp:caption"),
    )
    .filter((lists) => lists.length > 0);
}

/** Follows the engine's paths into the XML. It numbers all controls of a paragraph, so only their order is used. */
class Paths {
  private readonly controls = new Map<string, number[]>();
  private readonly tops: XmlElement[][];
  private readonly lists = new Map<XmlElement | undefined, XmlElement[][]>();

  constructor(sections: XmlElement[], runs: TextRun[]) {
    this.tops = sections.map((section) => section.elements("hp:p"));
    for (const run of runs) {
      for (const [depth, { controlIndex }] of run.cellPath?.entries() ?? []) {
        const known = this.controls.get(Paths.host(run, depth)) ?? [];
        if (!known.includes(controlIndex))
          this.controls.set(
            Paths.host(run, depth),
            [...known, controlIndex].sort((a, b) => a - b),
          );
      }
    }
  }

  private static host({ secIdx, parentParaIdx, cellPath }: TextRun, depth: number): string {
    return JSON.stringify([secIdx, parentParaIdx, cellPath?.slice(0, depth)]);
  }

  /** The paragraph of a run, after those that hold it. */
  follow(run: TextRun): (XmlElement | undefined)[] {
    const chain = [this.tops[run.secIdx ?? 0]?.[(run.cellPath ? run.parentParaIdx : run.paraIdx) ?? -1]];
    for (const [depth, step] of run.cellPath?.entries() ?? []) {
      const host = chain.at(-1);
      if (!this.lists.has(host)) this.lists.set(host, listsIn(host));
      const object = this.controls.get(Paths.host(run, depth))?.indexOf(step.controlIndex) ?? 0;
      chain.push(this.lists.get(host)?.[object]?.[step.cellIndex]?.elements("hp:p")[step.cellParaIndex]);
    }
    return chain;
  }
}

/** Asks the layout engine where each paragraph and cell stands. */
export async function hwpxFootprints(bytes: Uint8Array, template: Uint8Array): Promise<Footprints> {
  const sheets = await withLayout(bytes, template, (engine) =>
    Array.from(
      { length: engine.pageCount() },
      (_, page): Sheet => ({
        tree: parse(engine.getPageRenderTree(page)),
        runs: parse<Sheet>(engine.getPageTextLayout(page)).runs,
      }),
    ),
  );
  const document = new HwpxDocument(new Package(bytes));
  const { registry } = document;
  const paragraphs = new Map(paragraphsIn(document.body).map((one) => [registry.elementOf(one), one]));
  const margins = paragraphsIn(document.margins);
  const cellIds = new Map<XmlElement, string | undefined>();
  const paths = new Paths(
    document.sections,
    sheets.flatMap(({ runs }) => runs),
  );
  const prints = new Footprints();

  for (const [page, { tree, runs }] of sheets.entries()) {
    const byPlace = new Map(runs.map((run) => [keyOf(run, run.text), run]));
    const { w: width, h: height } = tree.bbox;
    const areaOf = ({ x, y, w, h }: Bounds): Area => ({
      page,
      left: x / width,
      top: y / height,
      right: (x + w) / width,
      bottom: (y + h) / height,
    });

    const coverCells = (chain: (XmlElement | undefined)[], drawn: Drawn[]): void => {
      const cells = chain.map((one) => one?.parent?.parent).filter((one) => one?.name === "hp:tc") as XmlElement[];
      for (const [depth, cell] of cells.entries()) {
        if (!cellIds.has(cell)) cellIds.set(cell, registry.idOf(cell));
        const [id, box] = [cellIds.get(cell), drawn[depth]];
        if (id && box && drawn.length === cells.length) prints.cover(id, areaOf(box.bbox));
      }
    };

    const place = (run: TextRun, above: Drawn[]): void => {
      const holds = (one: Paragraph | undefined): boolean => !!one && squeeze(one.text).includes(squeeze(run.text));
      const inMargin = above.some(({ type }) => MARGINS.test(type));
      const chain = inMargin ? [] : paths.follow(run);
      const own = paragraphs.get(chain.at(-1) as XmlElement);
      // Margins, captions and grouped shapes have no path of their own, and are known by their text.
      const near = (): (Paragraph | undefined)[] =>
        inMargin ? margins : (chain[0]?.all("hp:p").map((one) => paragraphs.get(one)) ?? []);
      const paragraph = holds(own) || !run.text.trim() ? own : (near().find(holds) ?? own);
      coverCells(
        chain,
        above.filter(({ type }) => type === "Cell"),
      );
      if (!paragraph) return;
      prints.cover(paragraph.id, areaOf(above.findLast(({ type }) => type === "TextLine")?.bbox ?? run));
      for (const [index, character] of [...run.text].entries()) {
        const [from = 0, to = from] = run.charX.slice(index, index + 2);
        prints.write(paragraph.id, { character, ...areaOf({ ...run, x: run.x + from, w: to - from }) });
      }
    };

    const visit = (node: Drawn, above: Drawn[]): void => {
      const run = node.type === "TextRun" ? byPlace.get(keyOf(node.bbox, node.text)) : undefined;
      if (run) place(run, above);
      for (const child of node.children ?? []) visit(child, [...above, node]);
    };
    visit(tree, []);
  }
  return prints;
}
