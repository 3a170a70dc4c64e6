import type { Rectangle } from "../geometry.js";

/** A rectangle on a page, in shares of the page's width and height. Pages count from 0. */
export interface Area extends Rectangle {
  page: number;
}

export interface Letter extends Area {
  character: string;
}

/** What a paragraph or a cell takes up in print. */
export interface Footprint {
  /** One for each page that it reaches. */
  areas: Area[];
  /** In reading order, without white space. */
  letters: Letter[];
}

/** The least areas that hold these, one for each page. */
export function enclosing(areas: Area[]): Area[] {
  const byPage = new Map<number, Area>();
  for (const { page, left, top, right, bottom } of areas) {
    const known = byPage.get(page) ?? { left, top, right, bottom };
    byPage.set(page, {
      page,
      left: Math.min(known.left, left),
      top: Math.min(known.top, top),
      right: Math.max(known.right, right),
      bottom: Math.max(known.bottom, bottom),
    });
  }
  return [...byPage.values()];
}

/** Where the nodes of one document are printed, by their ids in that document. */
export class Footprints {
  private readonly nodes = new Map<string, Footprint>();

  of(id: string): Footprint {
    const footprint = this.nodes.get(id) ?? { areas: [], letters: [] };
    this.nodes.set(id, footprint);
    return footprint;
  }

  cover(id: string, area: Area): void {
    const footprint = this.of(id);
    footprint.areas = enclosing([...footprint.areas, area]);
  }

  write(id: string, letter: Letter): void {
    if (!letter.character.trim()) return;
    this.of(id).letters.push(letter);
    this.cover(id, letter);
  }
}
