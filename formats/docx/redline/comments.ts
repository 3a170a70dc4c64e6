import { Package } from "../../package.js";
import { element, type XmlElement } from "../../xml.js";
import { relate, relatedParts } from "../parts.js";
import { syntax, textNode } from "../syntax.js";
import { bare, likeness, pairsOf } from "./likeness.js";
import { AUTHOR, type Marker } from "./marks.js";

export interface Comment {
  /** Text of the later document. Spacing, signs and leading zeros need not agree. */
  anchor: string;
  text: string;
}

interface Place {
  paragraph: XmlElement;
  text: string;
  pairs: Set<string>;
  /** Undefined where the paragraph has no insertion. */
  inserted: string | undefined;
  taken: boolean;
}

const NO_COMMENTS = `<?xml version="1.0" encoding="UTF-8" standalone="yes"?>
<w:comments xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main"/>`;
const COMMENTS_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.comments+xml";
const LEAST_LIKENESS = 0.6;

function commentsRoot(files: Package, main: string): XmlElement {
  const [present] = relatedParts(files, main, "comments");
  if (present) return files.xml(present);
  const part = Package.resolve(main, "comments.xml");
  files.put(part, NO_COMMENTS);
  const types = files.xml("[Content_Types].xml");
  for (const stale of types.elements("Override")) if (stale.get("PartName") === `/${part}`) stale.remove();
  types.append(element("Override", { PartName: `/${part}`, ContentType: COMMENTS_TYPE }));
  relate(files, main, "comments", "comments.xml");
  return files.xml(part);
}

/** Word allows no comment in a text box, so a box's text counts as that of the paragraph that holds it. */
function placesIn(root: XmlElement): Place[] {
  const paragraphs = root.all("w:p").filter((one) => !one.closest("w:txbxContent") && one.all("w:t").length > 0);
  return paragraphs.map((paragraph) => {
    const textOf = (nodes: XmlElement[]): string => bare(nodes.map((node) => node.text()).join(""));
    const texts = paragraph.all("w:t");
    const changed = syntax.pieces(paragraph).some(({ run }) => run.closest("w:ins") ?? run.all("w:ins")[0]);
    const inserted = changed ? textOf(texts.filter((node) => node.closest("w:ins"))) : undefined;
    return { paragraph, text: textOf(texts), pairs: pairsOf(textOf(texts)), inserted, taken: false };
  });
}

/** Prefers new text to old, and a paragraph with no comment yet, since two fields may hold one value. */
function placeFor(anchor: string, places: Place[]): Place | undefined {
  const [wanted, pairs] = [bare(anchor), pairsOf(anchor)];
  if (!wanted) return undefined;
  const score = ({ text, inserted, pairs: own }: Place): number => {
    if (inserted === undefined) return text === wanted || (wanted.length > 3 && text.includes(wanted)) ? 1 : 0;
    if (inserted === wanted) return 4;
    if (text.includes(wanted)) return 2 + wanted.length / text.length;
    const alike = likeness(pairs, own);
    return alike >= LEAST_LIKENESS ? alike : 0;
  };
  const ranked = places.map((place) => ({ place, score: score(place) * (place.taken ? 0.99 : 1) }));
  return ranked.filter((one) => one.score > 0).sort((a, b) => b.score - a.score)[0]?.place;
}

/** Adds Word comments. Those whose anchor is nowhere to be found go on the first paragraph, and are returned. */
export function addComments(files: Package, main: string, comments: Comment[], marker: Marker): Comment[] {
  if (comments.length === 0) return [];
  const places = placesIn(files.xml(main));
  const root = commentsRoot(files, main);
  return comments.filter(({ anchor, text }) => {
    const place = placeFor(anchor, places);
    const paragraph = (place ?? places[0])?.paragraph;
    if (!paragraph) return true;
    if (place) place.taken = true;
    const id = { "w:id": marker.nextId() };
    const lines = [...(place ? [] : [anchor]), ...text.split("\n")];
    const body = lines.map((line) => element("w:p", {}, element("w:r", {}, textNode(line))));
    root.append(element("w:comment", { ...id, "w:author": AUTHOR, "w:initials": AUTHOR.slice(0, 1) }, ...body));
    const properties = paragraph.child("w:pPr");
    paragraph.insertAt(properties ? paragraph.children.indexOf(properties) + 1 : 0, [
      element("w:commentRangeStart", id),
    ]);
    // As an insertion, the comment goes with the text when that is rejected.
    const reference = marker.tag("w:ins").append(element("w:r", {}, element("w:commentReference", id)));
    paragraph.append(element("w:commentRangeEnd", id), reference);
    return !place;
  });
}
