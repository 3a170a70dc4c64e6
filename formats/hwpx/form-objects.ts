import type { Control } from "../model.js";
import { element, type XmlElement } from "../xml.js";

/** The name that Hangul gives an object until its author chooses one. */
const DEFAULT_NAME = /^(?:edit|combobox|listbox)\d*$/i;

/** An edit, combo or list box. It shows its value itself, outside the paragraph's text. */
export function isEntryBox({ name }: XmlElement): boolean {
  return ["hp:edit", "hp:comboBox", "hp:listBox"].includes(name);
}

const itemText = (item: XmlElement): string => item.get("displayText") || (item.get("value") ?? "");

export function readEntryBox(
  box: XmlElement,
): Pick<Control, "kind" | "name" | "title" | "options" | "locked" | "held"> {
  const options = box.elements("hp:listItem").map(itemText).filter(Boolean);
  return {
    kind: options.length > 0 ? "dropdown" : "text",
    name: (box.get("name") ?? "").replace(DEFAULT_NAME, ""),
    title: "",
    options,
    locked: box.get("enabled") === "0" || box.get("readOnly") === "1",
    held: box.child("hp:text")?.text() ?? box.get("selectedValue") ?? "",
  };
}

function writeEditBox(box: XmlElement, text: string): void {
  if (!box.child("hp:text")) box.child("hp:sz")?.before(element("hp:text"));
  box.child("hp:text")?.setChildren([text]);
  if (text.includes("\n")) box.set({ multiLine: 1 });
}

export function writeFormObject(object: XmlElement, value: string | boolean): void {
  const text = String(value).trim();
  if (object.name === "hp:edit") writeEditBox(object, text);
  else if (isEntryBox(object)) {
    const item = object.elements("hp:listItem").find((one) => itemText(one) === text);
    object.set({ selectedValue: item?.get("value") ?? text });
  } else object.set({ value: value === true ? "CHECKED" : "UNCHECKED" });
}
