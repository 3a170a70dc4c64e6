import { endRunAt, removePiece, replaceSpan } from "../inline.js";
import type { Package } from "../package.js";
import { isSymbolFont } from "../symbols.js";
import { element, type XmlElement } from "../xml.js";
import { type DocxBuilder, mainRunProperties } from "./build.js";
import { conditionsIn, type Merged, resolveConditions } from "./fields/conditions.js";
import { inDatePicture, isoDate } from "./fields/dates.js";
import { mergeName, withSwitches } from "./fields/switches.js";
import { isPiece, leavesOf } from "./fields/tree.js";
import { mainPart, relatedParts } from "./parts.js";
import { ensure, setProperty, valueAt } from "./properties.js";
import { bindingOf, complexFields, optionText } from "./read-controls.js";
import { syntax } from "./syntax.js";

/** The stores that Word gives a fixed id. */
const BUILT_IN_STORES: Record<string, string> = {
  "{6C3C8BC8-F283-45AE-878A-BAB7291924A1}": "docProps/core.xml",
  "{6668398D-A668-4E3E-A5EB-62B293D839F1}": "docProps/app.xml",
};

const localName = (name: string): string => name.replace(/^.*:/, "");

function storePart(files: Package, id: string): string | undefined {
  const holdsId = (part: string): boolean =>
    Object.values(files.xml(part).attributes).some((value) => value.toUpperCase() === id);
  const stores = relatedParts(files, mainPart(files), "customXml");
  return BUILT_IN_STORES[id] ?? stores.find((store) => relatedParts(files, store, "customXmlProps").some(holdsId));
}

/** Word refills a bound control from its store on opening. Where the store cannot be written, the binding goes. */
function writeBinding(files: Package, sdt: XmlElement, value: string): void {
  const binding = bindingOf(sdt);
  if (!binding) return;
  const part = storePart(files, binding.get("w:storeItemID")?.toUpperCase() ?? "");
  let node = part && files.has(part) ? files.xml(part) : undefined;
  for (const step of binding.get("w:xpath")?.split("/").filter(Boolean).slice(1) ?? []) {
    const [, name = "", position = "1"] = /^([^[]+)(?:\[(\d+)\])?$/.exec(step) ?? [];
    node = node?.elements().filter((child) => localName(child.name) === localName(name))[Number(position) - 1];
  }
  if (node && node.elements().length === 0) node.setChildren([value]);
  else binding.remove();
}

function tickControl(sdt: XmlElement, box: XmlElement, ticked: boolean): void {
  box.removeChildren("w14:checked").insertAt(0, [element("w14:checked", { "w14:val": +ticked })]);
  const state = box.child(ticked ? "w14:checkedState" : "w14:uncheckedState");
  const code = state?.get("w14:val") ?? (ticked ? "2612" : "2610");
  const [shown] = sdt.all("w:t", "w:sym");
  const font = state?.get("w14:font");
  // Each state has its own font. The tick of Wingdings 2 is an R in any other.
  const symbol = font ? isSymbolFont(font) : shown?.name === "w:sym";
  shown?.after(
    symbol
      ? element("w:sym", { "w:font": font ?? shown.get("w:font") ?? "", "w:char": `F0${code.slice(-2)}` })
      : element("w:t", {}, String.fromCodePoint(Number.parseInt(code, 16))),
  );
  shown?.remove();
}

function fillControl(builder: DocxBuilder, sdt: XmlElement, text: string): void {
  const content = sdt.child("w:sdtContent") ?? element("w:sdtContent");
  if (!content.parent) sdt.append(content);
  const [first, ...others] = content.all("w:p");
  for (const other of others) other.remove();
  const holder = first ?? content;
  const paragraph = first ?? (sdt.closest("w:p") as XmlElement);
  const model = sdt.child("w:sdtPr", "w:rPr") ?? mainRunProperties(holder);
  const end = syntax.pieces(holder).reduce((length, piece) => length + piece.text.length, 0);
  replaceSpan(syntax, holder, { start: 0, end }, () => builder.answerRun(paragraph, model, text, {}));
  const settings = sdt.child("w:sdtPr")?.removeChildren("w:showingPlcHdr");
  if (text.includes("\n")) settings?.child("w:text")?.set({ "w:multiLine": 1 });
}

function fillComplexField(builder: DocxBuilder, begin: XmlElement, text: string): void {
  const paragraph = begin.closest("w:p") as XmlElement;
  const pieces = syntax.pieces(paragraph);
  const field = complexFields(pieces).find((candidate) => pieces[candidate.begin]?.node === begin);
  if (!field) return;
  const result = field.separate === undefined ? [] : pieces.slice(field.separate + 1, field.end);
  const model = (result.find((piece) => piece.text)?.run ?? begin.parent)?.child("w:rPr");
  const last = endRunAt(syntax, pieces[field.separate ?? field.end - 1]?.node ?? begin);
  last.after(builder.answerRun(paragraph, model, text, {}));
  const isFormField = begin.child("w:ffData") !== undefined;
  if (isFormField && field.separate === undefined) last.append(element("w:fldChar", { "w:fldCharType": "separate" }));
  // A merge field becomes plain text, as in a finished merge. Left as a field, an update would bring its name back.
  for (const piece of isFormField ? result : pieces.slice(field.begin, field.end + 1)) removePiece(syntax, piece.node);
}

function instructionOf(source: XmlElement): string {
  if (source.name !== "w:fldChar") return source.get("w:instr") ?? "";
  const pieces = syntax.pieces(source.closest("w:p") ?? source);
  return complexFields(pieces).find(({ begin }) => pieces[begin]?.node === source)?.code ?? "";
}

function isInCondition(source: XmlElement): boolean {
  const container = source.name === "w:fldChar" ? source.closest("w:p")?.parent : undefined;
  const leaves = container ? conditionsIn(container).flatMap(leavesOf) : [];
  return leaves.some((leaf) => isPiece(leaf) && leaf.node === source);
}

function asDate(source: XmlElement, value: string): string | undefined {
  const date = source.child("w:sdtPr", "w:date");
  if (date) return inDatePicture(value, valueAt(date, "w:dateFormat") || "yyyy-MM-dd", valueAt(date, "w:lid"));
  const input = source.child("w:ffData", "w:textInput");
  return valueAt(input, "w:type") === "date" ? inDatePicture(value, valueAt(input, "w:format") ?? "") : undefined;
}

/** The text that a control shows for a value. Empty inside an IF field, which decides what shows. */
export function shownIn(source: XmlElement, value: string): string {
  const code = instructionOf(source);
  if (mergeName(code) === undefined) return asDate(source, value) ?? value;
  return isInCondition(source) ? "" : withSwitches(value, code);
}

/** A date control keeps its date beside the text, and its store holds the one that its settings name. */
function keepDate(sdt: XmlElement, value: string): string | undefined {
  const settings = sdt.child("w:sdtPr", "w:date")?.unset("w:fullDate");
  const day = asDate(sdt, value) && isoDate(value);
  if (!settings || !day) return undefined;
  settings.set({ "w:fullDate": `${day}T00:00:00Z` });
  return { date: day, dateTime: `${day}T00:00:00` }[valueAt(settings, "w:storeMappedDataAs") ?? ""];
}

/** Fills the native fields of one file. */
export class ControlWriter {
  private readonly merged: Merged = new Map();

  constructor(
    private readonly files: Package,
    private readonly builder: DocxBuilder,
  ) {}

  write(source: XmlElement, value: string | boolean): void {
    const given = String(value);
    const name = mergeName(instructionOf(source))?.toLowerCase();
    if (name !== undefined && (given.trim() || !this.merged.has(name))) this.merged.set(name, given.trim());
    if (name !== undefined && isInCondition(source)) return;
    const text = shownIn(source, given);
    if (source.name === "w:sdt") {
      const box = source.child("w:sdtPr", "w14:checkbox");
      if (box) tickControl(source, box, value === true);
      else fillControl(this.builder, source, text);
      const option = source.all("w:listItem").find((item) => optionText(item) === text);
      writeBinding(this.files, source, keepDate(source, given) ?? option?.get("w:value") ?? text);
    } else if (source.name === "w:fldSimple") {
      source.after(this.builder.answerRun(source.closest("w:p") as XmlElement, mainRunProperties(source), text, {}));
      source.remove();
    } else {
      const box = source.child("w:ffData", "w:checkBox");
      const list = source.child("w:ffData", "w:ddList");
      const chosen = list?.elements("w:listEntry").findIndex((entry) => entry.get("w:val")?.trim() === text) ?? -1;
      if (box) setProperty(box, "w:checked", { "w:val": +(value === true) });
      else if (!list) fillComplexField(this.builder, source, text);
      else if (chosen >= 0) ensure(list, "w:result").set({ "w:val": chosen });
    }
  }

  /** Call it once all values are written. */
  finish(root: XmlElement): void {
    resolveConditions(root, this.builder, this.merged);
  }
}
