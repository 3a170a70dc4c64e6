import { matchesOf } from "../../../../support/knowledge.js";
import { findDummies } from "../../dummies.js";
import { cleanLabel } from "../../labels.js";
import { isKnownLabel, termsOf } from "../../lexicon.js";
import { surroundings } from "../../naming.js";
import { BLANKS } from "../../vocabulary.js";
import { type Finder, trimmedSpan } from "./finder.js";

/** Room between a label and a seal takes the signer's name, with or without a colon. */
export const signers: Finder = (survey, paragraph) =>
  matchesOf(BLANKS.seal, paragraph.text).flatMap(({ index }) => {
    const span = { start: paragraph.text.slice(0, index).trimEnd().length, end: index };
    // A dummy before the room is the signer's name already.
    if (findDummies(paragraph.text).some(({ kind, end }) => kind === "name" && end === span.start)) return [];
    const words = cleanLabel(paragraph.text.slice(0, span.start).split("\n").at(-1) ?? "");
    const label = words.split(" ").at(-1) ?? "";
    const named = {
      label: span.start === 0 ? surroundings(survey, paragraph).label : isKnownLabel(label) ? label : words,
    };
    const fillsCell =
      span.start === 0 && termsOf(named.label).includes("#name") && !paragraph.text.replace(BLANKS.seal, "").trim();
    return (span.end - span.start >= 3 || fillsCell) && named.label.length <= 12 ? [{ ...span, ...named }] : [];
  });

/** The seal itself is the user's to add. It is a field so that they are told where. */
export const seals: Finder = (_survey, { text }) =>
  matchesOf(BLANKS.seal, text).map((match) => ({
    ...trimmedSpan(match),
    label: match[0].replace(/[()（）]/g, "").trim(),
    reserved: "signature",
  }));
