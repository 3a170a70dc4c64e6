import { readVocabulary } from "../../support/knowledge.js";
import { codeOf, fieldsIn, isPiece, leavesOf } from "../docx/fields/tree.js";
import { sniff } from "../open.js";
import { Package } from "../package.js";
import { isSymbolFont, symbolsIn } from "../symbols.js";
import { element, type XmlElement } from "../xml.js";

const TEXT_PART = /^word\/(document|styles|header|footer|footnotes|endnotes)[^/]*\.xml$/;
const BODY = "word/document.xml";
const REFERENCE = /^\s*(?:REF|SEQ|STYLEREF)\b/;
const HANGUL = /\p{Script=Hangul}/u;
const SCRIPT_CHANGE = /(?<=[가-힣])(?=[A-Za-z0-9])|(?<=[A-Za-z0-9])(?=[가-힣])/g;
const WORD_JOINER = "\u2060";

/**
 * LibreOffice 7 puts a gap between Hangul and a digit or Latin letter whatever the file says, so that `30억원` prints
 * and extracts as two words. A word joiner, which it does not print, prevents that.
 */
function joinScripts(root: XmlElement): void {
  let last = "";
  for (const node of root.all("w:p", "w:t", "w:br", "w:tab")) {
    if (node.name !== "w:t") {
      last = "";
      continue;
    }
    const text = node.text();
    const joined = (last + text).replace(SCRIPT_CHANGE, WORD_JOINER).slice(last.length);
    if (joined !== text) node.setChildren([joined]);
    last = text.at(-1) ?? last;
  }
}

/** Without the font, LibreOffice prints many a symbol as the letter that codes it. */
function spellSymbols(root: XmlElement): void {
  for (const run of root.all("w:r")) {
    const fonts = run.child("w:rPr", "w:rFonts");
    const font = fonts?.get("w:ascii") ?? fonts?.get("w:hAnsi");
    if (isSymbolFont(font)) {
      for (const text of run.elements("w:t")) text.setChildren([symbolsIn(font, text.text())]);
      fonts?.remove();
    }
    for (const symbol of run.elements("w:sym")) {
      const [own, code] = [symbol.get("w:font"), Number.parseInt(symbol.get("w:char") ?? "", 16)];
      if (!isSymbolFont(own) || !code) continue;
      symbol.after(element("w:t", {}, symbolsIn(own, String.fromCharCode(code))));
      symbol.remove();
    }
  }
}

/** Word shows a cross-reference or a caption's number as it was saved. LibreOffice works them out again, and often wrongly. */
function freezeReferences(root: XmlElement): void {
  for (const simple of root
    .all("w:fldSimple")
    .filter((one) => REFERENCE.test(one.get("w:instr") ?? "") && one.text())) {
    simple.after(...simple.elements());
    simple.remove();
  }
  const codes = root.all("w:instrText").filter((code) => REFERENCE.test(code.text()));
  for (const container of new Set(codes.flatMap((code) => code.closest("w:p")?.parent ?? []))) {
    for (const field of fieldsIn(container).filter((one) => REFERENCE.test(codeOf(one)))) {
      if (!field.result.some((part) => isPiece(part) && part.text)) continue;
      for (const { node } of [...field.marks, ...field.code.flatMap(leavesOf).filter(isPiece)]) node.remove();
    }
  }
}

/** The copy of a DOCX that LibreOffice prints, and the fonts that it needs. */
export function printCopy(bytes: Uint8Array): { bytes: Uint8Array; fonts: string[] } {
  const { usual } = readVocabulary<{ usual: string[] }>("fonts");
  if (sniff(bytes) !== "zip") return { bytes, fonts: usual };
  const files = new Package(bytes);
  const roots = files.names().flatMap((name) => (TEXT_PART.test(name) ? [files.xml(name)] : []));
  for (const root of roots) spellSymbols(root);
  // In a header, a reference to a style changes from page to page.
  if (files.has(BODY)) freezeReferences(files.xml(BODY));
  const named = roots
    .flatMap((root) => root.all("w:rFonts"))
    .flatMap((fonts) => ["w:ascii", "w:hAnsi", "w:eastAsia"].flatMap((script) => fonts.get(script) ?? []));
  const korean = roots.filter((root) => HANGUL.test(root.text()));
  if (korean.length === 0)
    return { bytes: roots.some((root) => root.changed) ? files.save() : bytes, fonts: [...new Set(named)] };
  for (const root of korean) joinScripts(root);
  // Hangul set in a theme's font, or in one that has no Hangul, comes out in the usual Korean font.
  return { bytes: files.save(), fonts: [...new Set([...named, ...usual])] };
}
