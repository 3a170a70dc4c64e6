import type { XmlElement } from "../xml.js";
import { ensure, setProperty } from "./properties.js";
import { syntax, textNode } from "./syntax.js";

const SCRIPTS = String.raw`\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}`;
const RIGHT_TO_LEFT = new RegExp(`[${SCRIPTS}]`, "u");
const OTHER_LETTER = new RegExp(`(?![${SCRIPTS}])\\p{L}`, "u");
/** From one right-to-left letter to the last one before a letter of another script. */
const STRETCH = new RegExp(`([${SCRIPTS}](?:(?:[${SCRIPTS}]|\\P{L})*[${SCRIPTS}])?)`, "u");
/** Right-to-left text takes its size and weight from properties of its own. */
const TWINS = { "w:sz": "w:szCs", "w:b": "w:bCs", "w:i": "w:iCs" };

export function readsRightToLeft(text: string): boolean {
  return RIGHT_TO_LEFT.test(/\p{L}/u.exec(text)?.[0] ?? "");
}

function turn(run: XmlElement): XmlElement {
  const properties = ensure(run, "w:rPr");
  setProperty(properties, "w:rtl");
  for (const [name, twin] of Object.entries(TWINS)) {
    const own = properties.child(name);
    if (own) setProperty(properties, twin, own.attributes);
  }
  return run;
}

/** Word orders brackets, digits and punctuation by a run's `w:rtl`, so each direction gets runs of its own. */
export function markDirection(run: XmlElement): void {
  const text = run.elements("w:t").reduce((all, node) => all + node.text(), "");
  if (!RIGHT_TO_LEFT.test(text) || run.child("w:rPr", "w:rtl")) return;
  if (!OTHER_LETTER.test(text)) {
    turn(run);
    return;
  }
  const nodes = syntax
    .contentOf(run)
    .flatMap((node) => (node.name === "w:t" ? node.text().split(STRETCH).filter(Boolean).map(textNode) : [node]));
  for (const node of nodes) {
    const own = syntax.emptyRun(run).append(node);
    run.before(node.name === "w:t" && RIGHT_TO_LEFT.test(node.text()) ? turn(own) : own);
  }
  run.remove();
}
