import type { Run, Span, TextStyle } from "./model.js";
import type { XmlElement } from "./xml.js";

/** A child of a run, with the text that it adds to its paragraph. */
export interface Piece {
  node: XmlElement;
  run: XmlElement;
  text: string;
}

/** What editing a paragraph's text needs to know about a format. */
export interface InlineSyntax {
  pieces(paragraph: XmlElement): Piece[];
  /** A copy of a text piece that holds part of its text. */
  slice(node: XmlElement, span: Span): XmlElement;
  /** A run with the same style and no content. */
  emptyRun(run: XmlElement): XmlElement;
  /** The children of a run that are not its style. */
  contentOf(run: XmlElement): XmlElement[];
  /** The piece is text, and not a mark or an object that only shows as text. */
  isText(node: XmlElement): boolean;
  appendRun(paragraph: XmlElement, run: XmlElement): void;
}

export function placed(pieces: Piece[]): (Piece & Span)[] {
  let end = 0;
  return pieces.map((piece) => {
    const start = end;
    end += piece.text.length;
    return { node: piece.node, run: piece.run, text: piece.text, start, end };
  });
}

export function runsOf(pieces: Piece[], styleOf: (run: XmlElement) => TextStyle): Run[] {
  return placed(pieces)
    .filter((piece) => piece.text)
    .map(({ start, end, run }) => ({ start, end, style: styleOf(run) }));
}

/** Moves what follows `node` in its run to a run of its own, and returns the run that `node` now ends. */
export function endRunAt(syntax: InlineSyntax, node: XmlElement): XmlElement {
  const run = node.parent as XmlElement;
  const content = syntax.contentOf(run);
  const rest = content.slice(content.indexOf(node) + 1);
  for (const moved of rest) moved.remove();
  if (rest.length > 0) run.after(syntax.emptyRun(run).append(...rest));
  return run;
}

export function removePiece(syntax: InlineSyntax, node: XmlElement): void {
  const run = node.parent;
  node.remove();
  if (run && syntax.contentOf(run).length === 0) run.remove();
}

function cutAt(syntax: InlineSyntax, paragraph: XmlElement, offset: number): void {
  const piece = placed(syntax.pieces(paragraph)).find(({ start, end }) => start < offset && offset < end);
  if (!piece) return;
  const at = offset - piece.start;
  const halves = [
    { start: 0, end: at },
    { start: at, end: piece.text.length },
  ];
  piece.node.after(...halves.map((half) => syntax.slice(piece.node, half)));
  piece.node.remove();
}

/** Splits runs so that a span's text has runs of its own, and returns those. */
export function isolateSpan(syntax: InlineSyntax, paragraph: XmlElement, span: Span): XmlElement[] {
  cutAt(syntax, paragraph, span.end);
  cutAt(syntax, paragraph, span.start);
  const inside = placed(syntax.pieces(paragraph)).filter(
    ({ text, start, end }) => text && start >= span.start && end <= span.end,
  );
  return inside.map(({ node }) => {
    const content = syntax.contentOf(node.parent as XmlElement);
    const previous = content[content.indexOf(node) - 1];
    if (previous) endRunAt(syntax, previous);
    return endRunAt(syntax, node);
  });
}

/**
 * Replaces a span, however many runs it crosses. Bookmarks, fields and objects inside it stay.
 * `makeRun` gets the run whose style the new text should follow, and returns nothing for a deletion.
 */
export function replaceSpan(
  syntax: InlineSyntax,
  paragraph: XmlElement,
  span: Span,
  makeRun: (model: XmlElement | undefined) => XmlElement | undefined,
): void {
  cutAt(syntax, paragraph, span.end);
  cutAt(syntax, paragraph, span.start);
  const texts = placed(syntax.pieces(paragraph)).filter((piece) => piece.text && syntax.isText(piece.node));
  const doomed = texts.filter((piece) => piece.start >= span.start && piece.end <= span.end);
  const previous = doomed[0] ?? texts.findLast((piece) => piece.end <= span.start);
  const run = makeRun((doomed.find((piece) => piece.text.trim()) ?? previous ?? texts[0])?.run);
  if (run && previous) endRunAt(syntax, previous.node).after(run);
  else if (run && texts[0]) texts[0].run.before(run);
  else if (run) syntax.appendRun(paragraph, run);
  for (const piece of doomed) removePiece(syntax, piece.node);
}
