import { endRunAt, type Piece, removePiece } from "../../inline.js";
import type { XmlElement } from "../../xml.js";
import type { DocxBuilder } from "../build.js";
import { syntax, textNode } from "../syntax.js";
import { figureOf, mergeName, withSwitches } from "./switches.js";
import { codeOf, type Field, fieldsIn, isCondition, isField, isPiece, leavesOf, type Part } from "./tree.js";

/** The merged values, by field name in lower case. */
export type Merged = Map<string, string>;

/** One character of an instruction, or a part of it that is no text. */
interface Atom {
  part: Part;
  character?: string;
}

const QUOTE = /["“”]/;
const OPERATOR = /[=<>]/;
const ORDERS: Record<string, (order: number) => boolean> = {
  "=": (order) => order === 0,
  "<>": (order) => order !== 0,
  "<": (order) => order < 0,
  "<=": (order) => order <= 0,
  ">": (order) => order > 0,
  ">=": (order) => order >= 0,
};

function atomsOf(part: Part): Atom[] {
  const isText = isPiece(part) && ["w:instrText", "w:t"].includes(part.node.name);
  return isText ? [...part.node.text()].map((character) => ({ part, character })) : [{ part }];
}

/** `IF`, the two sides with the operator between them, and the two branches. */
function argumentsOf(field: Field): Atom[][] {
  const words: Atom[][] = [];
  let state: "between" | "quoted" | "word" | "operator" = "between";
  for (const atom of field.code.flatMap(atomsOf)) {
    const { character = "" } = atom;
    const word = words.at(-1);
    if (state === "quoted") {
      const escaped = QUOTE.test(character) && word?.at(-1)?.character === "\\" && word.pop();
      if (QUOTE.test(character) && !escaped) state = "between";
      else word?.push(atom);
    } else if (QUOTE.test(character)) {
      words.push([]);
      state = "quoted";
    } else if (character ? /\s/.test(character) : !isField(atom.part)) state = "between";
    else {
      const kind = OPERATOR.test(character) ? "operator" : "word";
      if (state === kind) word?.push(atom);
      else words.push([atom]);
      state = kind;
    }
  }
  return words;
}

/** Undefined where it rests on a field that only Word can work out, such as a page number. */
function textOf(atoms: Atom[], merged: Merged): string | undefined {
  const texts = atoms.map(({ part, character = "" }) => {
    if (!isField(part)) return character;
    const branch = isCondition(part) ? branchOf(part, merged) : undefined;
    if (branch) return textOf(branch, merged);
    const name = mergeName(codeOf(part));
    return name === undefined ? undefined : withSwitches(merged.get(name.toLowerCase()) ?? "", codeOf(part));
  });
  return texts.includes(undefined) ? undefined : texts.join("");
}

/** Word compares numbers as numbers. In a text on the right, `?` and `*` are wildcards. */
function compare(left: string, right: string): number {
  const [a, b] = [figureOf(left), figureOf(right)];
  if (a !== undefined && b !== undefined) return a - b;
  const pattern = right.replace(/[.+^${}()|[\]\\]/g, "\\$&").replaceAll("?", ".");
  // Sources are not written for the merge, so `gold` in a note is the form's `Gold`.
  return new RegExp(`^${pattern.replace(/\*+/g, ".*")}$`, "is").test(left) ? 0 : left.localeCompare(right);
}

/** The branch that holds. An unanswered field is empty, but it is neither equal nor unequal to any other text. */
function branchOf(field: Field, merged: Merged): Atom[] | undefined {
  const [, ...words] = argumentsOf(field);
  const [left, operator = "", right] = words.slice(0, 3).map((word) => textOf(word, merged)?.trim());
  const holds = ORDERS[operator];
  if (!holds || left === undefined || right === undefined) return undefined;
  if ((!left && words[2]?.length) || (!right && words[0]?.length && words[2]?.length)) return undefined;
  return words[holds(compare(left, right)) ? 3 : 4] ?? [];
}

function joinWithNext(paragraph: XmlElement): void {
  const siblings = paragraph.parent?.elements("w:p") ?? [];
  const next = siblings[siblings.indexOf(paragraph) + 1];
  if (!next || paragraph.child("w:pPr", "w:sectPr")) return;
  const content = paragraph.elements().filter(({ name }) => name !== "w:pPr");
  next.insertAt(next.children.indexOf(next.child("w:pPr") as XmlElement) + 1, content);
  paragraph.remove();
}

class Merge {
  constructor(
    private readonly builder: DocxBuilder,
    private readonly merged: Merged,
  ) {}

  /** Turns the branch that holds into ordinary text, in its own runs, and removes the rest of the field. */
  resolve(field: Field): void {
    const branch = branchOf(field, this.merged);
    if (!branch) return;
    const kept = new Map<Part, Atom[]>();
    for (const atom of branch) kept.set(atom.part, [...(kept.get(atom.part) ?? []), atom]);
    for (const [part, atoms] of kept) this.show(part, atoms);
    this.drop([...field.marks, ...field.code.filter((part) => !kept.has(part)), ...field.result]);
  }

  private show(part: Part, atoms: Atom[]): void {
    if (isPiece(part) && atoms[0]?.character) {
      part.node.after(textNode(atoms.map(({ character }) => character).join("")));
      part.node.remove();
    }
    if (!isField(part)) return;
    const text = isCondition(part) ? undefined : textOf(atoms, this.merged);
    if (isCondition(part)) this.resolve(part);
    if (text === undefined) return;
    const { node, run } = part.marks[0] as Piece;
    const answer = text && this.builder.answerRun(node.closest("w:p") as XmlElement, run.child("w:rPr"), text, {});
    if (answer) endRunAt(syntax, node).after(answer);
    this.drop([part]);
  }

  private drop(parts: Part[]): void {
    for (const leaf of parts.flatMap(leavesOf)) {
      if (isPiece(leaf)) removePiece(syntax, leaf.node);
      else joinWithNext(leaf.paragraph);
    }
  }
}

/** The IF fields in a container that depend on a merge field. */
export function conditionsIn(container: XmlElement): Field[] {
  const merges = (part: Part): boolean =>
    isField(part) && (mergeName(codeOf(part)) !== undefined || part.code.some(merges));
  return fieldsIn(container).filter((field) => isCondition(field) && merges(field));
}

/** Works out a part's IF fields, as a finished merge does. One that cannot be decided stays a field. */
export function resolveConditions(root: XmlElement, builder: DocxBuilder, merged: Merged): void {
  if (merged.size === 0) return;
  const merge = new Merge(builder, merged);
  for (const container of new Set(root.all("w:p").flatMap(({ parent }) => parent ?? []))) {
    for (const field of conditionsIn(container)) merge.resolve(field);
  }
}
