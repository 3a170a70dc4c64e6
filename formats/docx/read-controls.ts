import { type Piece, placed } from "../inline.js";
import type { Control, Paragraph, Span } from "../model.js";
import type { Registry } from "../registry.js";
import type { XmlElement } from "../xml.js";
import { mergeName } from "./fields/switches.js";
import { isOn, unwrapped, valueAt } from "./properties.js";
import { isTicked } from "./syntax.js";

type Found = Omit<Control, "id" | "start" | "end">;

const PLAIN: Found = {
  kind: "text",
  name: "",
  title: "",
  prompting: false,
  options: [],
  checked: false,
  locked: false,
};
const NOT_A_FIELD = ["w:docPartObj", "w:docPartList", "w:group", "w:picture", "w:citation", "w:bibliography"];

/** A field made of `w:fldChar` marks, as indexes into a paragraph's pieces. */
export interface ComplexField {
  begin: number;
  separate: number | undefined;
  end: number;
  code: string;
}

export function complexFields(pieces: Piece[]): ComplexField[] {
  const open: ComplexField[] = [];
  const closed: ComplexField[] = [];
  pieces.forEach(({ node }, index) => {
    const mark = node.name === "w:fldChar" ? node.get("w:fldCharType") : undefined;
    const current = open.at(-1);
    if (mark === "begin") open.push({ begin: index, separate: undefined, end: index, code: "" });
    else if (current && node.name === "w:instrText" && current.separate === undefined) current.code += node.text();
    else if (current && mark === "separate") current.separate = index;
    else if (current && mark === "end") closed.push({ ...(open.pop() as ComplexField), end: index });
  });
  return closed;
}

function mergeField(code: string): Found | undefined {
  const name = mergeName(code);
  return name === undefined ? undefined : { ...PLAIN, name, key: `merge:${name}`, prompting: true };
}

function legacyField(data: XmlElement, shown: string): Found {
  const title = valueAt(data, "w:statusText") ?? valueAt(data, "w:helpText") ?? "";
  const base = { ...PLAIN, name: valueAt(data, "w:name") ?? "", title };
  const box = data.child("w:checkBox");
  if (box) return { ...base, kind: "checkbox", checked: isTicked(box) };
  const list = data.child("w:ddList");
  if (list) {
    const options = list.elements("w:listEntry").map((entry) => entry.get("w:val")?.trim() ?? "");
    return { ...base, kind: "dropdown", options, prompting: !Number(valueAt(list, "w:result")) };
  }
  const kind = valueAt(data, "w:textInput", "w:type") === "date" ? "date" : "text";
  const prompting = ["", valueAt(data, "w:textInput", "w:default")?.trim()].includes(shown.trim());
  return {
    ...base,
    kind,
    prompting,
    dateFormat: kind === "date" ? valueAt(data, "w:textInput", "w:format") : undefined,
  };
}

export function bindingOf(sdt: XmlElement): XmlElement | undefined {
  return sdt.child("w:sdtPr", "w:dataBinding") ?? sdt.child("w:sdtPr", "w15:dataBinding");
}

function contentControl(sdt: XmlElement): Found | undefined {
  const settings = sdt.child("w:sdtPr");
  if (!settings || settings.elements(...NOT_A_FIELD).length > 0) return undefined;
  if (sdt.all("w:sdt", "w:tbl", "w:tr", "w:drawing").length > 0) return undefined;
  const name = valueAt(settings, "w:tag") ?? "";
  const path = bindingOf(sdt)?.get("w:xpath");
  const base: Found = {
    ...PLAIN,
    name: path ? (/([^/:[]+)(\[\d+\])?$/.exec(path)?.[1] ?? name) : name,
    title: valueAt(settings, "w:alias") ?? "",
    key: path ? `bound:${path}` : name ? `tag:${name}` : undefined,
    prompting: isOn(settings.child("w:showingPlcHdr")),
    locked: /contentLocked/i.test(valueAt(settings, "w:lock") ?? ""),
  };
  const box = settings.child("w14:checkbox");
  if (box)
    return { ...base, kind: "checkbox", checked: /^(1|true)$/.test(box.child("w14:checked")?.get("w14:val") ?? "") };
  const list = settings.child("w:dropDownList") ?? settings.child("w:comboBox");
  if (list) return { ...base, kind: "dropdown", options: list.elements("w:listItem").map(optionText) };
  const date = settings.child("w:date");
  return date ? { ...base, kind: "date", dateFormat: valueAt(date, "w:dateFormat") } : base;
}

export function optionText(item: XmlElement): string {
  return item.get("w:displayText") ?? item.get("w:value") ?? "";
}

/** A control may wrap a whole paragraph or cell. It is then given to the first paragraph inside it. */
function wrappingControl(paragraph: XmlElement): XmlElement | undefined {
  const sdt = paragraph.closest("w:sdt", "w:txbxContent", "w:tr");
  if (sdt?.name !== "w:sdt") return undefined;
  const first = unwrapped(sdt, "w:p", "w:tc")[0];
  return first === paragraph || first?.child("w:p") === paragraph ? sdt : undefined;
}

/** Google Docs wraps any text that once had a comment or a suggestion in a control with such a tag. */
const isWrapper = ({ kind, name, prompting }: Control): boolean =>
  kind === "text" && !prompting && name.startsWith("goog_rdk_");

export function readControls(
  paragraph: XmlElement,
  pieces: Piece[],
  registry: Registry,
): Pick<Paragraph, "controls" | "wrappers"> {
  const spans = placed(pieces);
  const text = pieces.map((piece) => piece.text).join("");
  const controls: Control[] = [];
  const add = (found: Found | undefined, source: XmlElement, span: Span): void => {
    if (found) controls.push({ ...found, ...span, id: registry.add("k", source) });
  };
  const wrapper = wrappingControl(paragraph);
  if (wrapper) add(contentControl(wrapper), wrapper, { start: 0, end: text.length });
  for (const inline of paragraph.all("w:sdt", "w:fldSimple").filter((node) => node.closest("w:p") === paragraph)) {
    const runs = new Set(inline.all("w:r"));
    const inside = spans.filter((piece) => runs.has(piece.run));
    const span = { start: inside[0]?.start ?? text.length, end: inside.at(-1)?.end ?? text.length };
    add(inline.name === "w:sdt" ? contentControl(inline) : mergeField(inline.get("w:instr") ?? ""), inline, span);
  }
  for (const field of complexFields(pieces)) {
    const begin = spans[field.begin] as Piece & Span;
    const span = { start: begin.start, end: spans[field.end]?.end ?? begin.end };
    const data = begin.node.child("w:ffData");
    add(data ? legacyField(data, text.slice(span.start, span.end)) : mergeField(field.code), begin.node, span);
  }
  const wrappers = controls.filter(isWrapper);
  return {
    controls: controls.filter((control) => !isWrapper(control)).sort((a, b) => a.start - b.start),
    ...(wrappers.length > 0 && { wrappers }),
  };
}
