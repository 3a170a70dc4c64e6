/** Markup that is safe to emit. Only `html` makes it from text, so nothing from a source or a form can become a tag. */
export class Html {
  /** In pieces: joined to Korean text, the pages' pictures would take twice the memory, and be copied at each level. */
  constructor(readonly pieces: string[]) {}

  toBytes(): Buffer {
    const bytes = Buffer.alloc(this.pieces.reduce((size, piece) => size + Buffer.byteLength(piece), 0));
    this.pieces.reduce((at, piece) => at + bytes.write(piece, at), 0);
    return bytes;
  }
}

export type Part = Html | string | number | false | undefined | Part[];

function piecesOf(part: Part): string[] {
  if (part instanceof Html) return part.pieces;
  if (Array.isArray(part)) return part.flatMap(piecesOf);
  if (part === undefined || part === false) return [];
  return [String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`)];
}

export function html(strings: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(strings.flatMap((text, index) => [text, ...piecesOf(parts[index])]));
}
