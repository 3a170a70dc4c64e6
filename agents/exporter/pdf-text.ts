import { getDocumentProxy, getResolvedPDFJS } from "unpdf";
import { supplyBufferTransfer } from "../../support/pdfjs.js";
import { keyOf } from "./cache.js";
import { apply, boundsOf, compose, IDENTITY, type Matrix, overlap, type Rectangle, translation } from "./geometry.js";
import { inPoints, type PlacedCharacter, readable } from "./page-text.js";
import type { LaidOut } from "./pages.js";

type Operators = Awaited<ReturnType<typeof getResolvedPDFJS>>["OPS"];
/** A glyph, or a step back in thousandths of an em. */
type Shown = { unicode: string; width: number } | number;

interface OperatorList {
  fnArray: number[];
  argsArray: unknown[][];
}

interface State {
  matrix: Matrix;
  clip: Rectangle;
  size: number;
}

/** In ems: how near to the end of a letter the space after it starts. */
const SPACE_REACH = 0.15;
const UNIT: Rectangle = { left: 0, top: 0, right: 1, bottom: 1 };

function matrixOf(values: ArrayLike<number>): Matrix {
  return Array.from(values) as Matrix;
}

/** Follows the operators that LibreOffice writes. A clip counts as the rectangle around it. */
function contentOf(
  list: OperatorList,
  start: State,
  ops: Operators,
): { characters: PlacedCharacter[]; pictures: Rectangle[] } {
  const characters: PlacedCharacter[] = [];
  const pictures: Rectangle[] = [];
  let placed: Matrix | undefined;
  const saved: State[] = [];
  let state = start;
  let line = IDENTITY;
  let pen = 0;
  let clipping = false;
  for (const [index, operator] of list.fnArray.entries()) {
    const args = list.argsArray[index] ?? [];
    // PDF.js leaves out a picture that it does not decode. What remains is a transform that nothing uses.
    if (placed && operator === ops.restore) pictures.push(inPoints(overlap(state.clip, boundsOf(placed, UNIT)), 1));
    placed = undefined;
    switch (operator) {
      case ops.save:
        saved.push(state);
        break;
      case ops.paintFormXObjectBegin:
        saved.push(state);
        state = { ...state, matrix: compose(state.matrix, matrixOf((args[0] as number[] | null) ?? IDENTITY)) };
        break;
      case ops.restore:
      case ops.paintFormXObjectEnd:
        state = saved.pop() ?? state;
        break;
      case ops.transform:
        state = { ...state, matrix: compose(state.matrix, args as Matrix) };
        placed = state.matrix;
        break;
      case ops.clip:
      case ops.eoClip:
        clipping = true;
        break;
      case ops.constructPath:
        if (clipping && args[2]) {
          const [left, top, right, bottom] = matrixOf(args[2] as number[]);
          state = { ...state, clip: overlap(state.clip, boundsOf(state.matrix, { left, top, right, bottom })) };
        }
        clipping = false;
        break;
      case ops.setFont:
        state = { ...state, size: args[1] as number };
        break;
      case ops.beginText:
        [line, pen] = [IDENTITY, 0];
        break;
      case ops.setTextMatrix:
        [line, pen] = [matrixOf(args[0] as number[]), 0];
        break;
      case ops.moveText:
        [line, pen] = [compose(line, translation(args[0] as number, args[1] as number)), 0];
        break;
      case ops.showText:
        for (const shown of args[0] as Shown[]) {
          const width = (typeof shown === "number" ? -shown : shown.width) / 1000;
          const matrix = compose(compose(state.matrix, line), [state.size, 0, 0, -state.size, pen, 0]);
          if (typeof shown !== "number") characters.push({ character: shown.unicode, matrix, width, clip: state.clip });
          pen += width * state.size;
        }
    }
  }
  return { characters, pictures };
}

/** Letters from a fallback font are painted apart from the spaces between them, so a space counts by where it stands. */
function withSpacesInPlace(characters: PlacedCharacter[]): PlacedCharacter[] {
  const lineOf = ({ matrix }: PlacedCharacter): number => Math.round(matrix[5]);
  const spaces = new Map<number, number[]>();
  for (const space of characters.filter(({ character }) => character === " "))
    spaces.set(lineOf(space), [...(spaces.get(lineOf(space)) ?? []), space.matrix[4]]);
  return characters
    .filter(({ character }) => character !== " ")
    .map((letter) => {
      const [end] = apply(letter.matrix, letter.width, 0);
      const reach = Math.abs(letter.matrix[0]) * SPACE_REACH;
      return { ...letter, spaceAfter: spaces.get(lineOf(letter))?.some((start) => Math.abs(start - end) < reach) };
    });
}

export function loadReader(): ReturnType<typeof getResolvedPDFJS> {
  supplyBufferTransfer();
  return getResolvedPDFJS();
}

/** PDF.js is told to skip pictures, so a page that has one counts as changed when any picture of the file is. */
function digestOfPictures(pdf: Uint8Array): string {
  const file = Buffer.from(pdf.buffer, pdf.byteOffset, pdf.length);
  const streams: Uint8Array[] = [];
  for (let at = file.indexOf("/Subtype/Image"); at >= 0; at = file.indexOf("/Subtype/Image", at + 1)) {
    streams.push(file.subarray(file.indexOf("stream", at), file.indexOf("endstream", at)));
  }
  return keyOf(...streams);
}

/** What a page's operators draw, without the names and codes that depend on the rest of the file. */
function drawingOf({ fnArray, argsArray }: OperatorList, fontName: (id: string) => string, ops: Operators): string {
  const steps = fnArray.map((operator, index) => {
    const args = argsArray[index] ?? [];
    if (operator === ops.dependency) return "";
    if (operator === ops.setFont) return `${fontName(args[0] as string).replace(/^\w+\+/, "")} ${args[1]}`;
    if (operator !== ops.showText) return `${operator} ${JSON.stringify(args)}`;
    return (args[0] as Shown[]).map((shown) => (typeof shown === "number" ? shown : shown.unicode)).join();
  });
  return steps.filter(Boolean).join("\n");
}

/** The text that shows on each page. Plain extraction would also return what a cell or text box cuts off. */
export async function readPdf(pdf: Uint8Array): Promise<LaidOut> {
  const { OPS } = await loadReader();
  const pictureData = digestOfPictures(pdf);
  // PDF.js takes over the buffer that it is given. A size limit of one pixel spares decoding the pictures.
  const document = await getDocumentProxy(new Uint8Array(pdf), { verbosity: 0, maxImageSize: 1 });
  try {
    const read: LaidOut = { pages: [], layout: [] };
    for (let number = 1; number <= document.numPages; number++) {
      const page = await document.getPage(number);
      const { transform, width, height } = page.getViewport({ scale: 1 });
      const start = { matrix: matrixOf(transform), clip: { left: 0, top: 0, right: width, bottom: height }, size: 1 };
      const list = await page.getOperatorList();
      const { characters, pictures } = contentOf(list, start, OPS);
      const fontName = (id: string): string => (page.commonObjs.has(id) && page.commonObjs.get(id)?.name) || id;
      const look = keyOf(width, height, drawingOf(list, fontName, OPS), pictures.length > 0 ? pictureData : "");
      const { text, ...lettering } = readable(withSpacesInPlace(characters), 1);
      read.pages.push(text);
      read.layout.push({ width, height, ...lettering, pictures, look });
    }
    return read;
  } finally {
    await document.loadingTask.destroy();
  }
}
