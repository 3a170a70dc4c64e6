import { analyze } from "../../agents/analyzer/analyze.js";
import { userSource } from "../../agents/evidence/user.js";
import { tryEdits } from "../../agents/filler/editing/take.js";
import { render } from "../../agents/renderer/render.js";
import { viewDocument } from "../../formats/open.js";
import { blocksIn, textOf } from "../../formats/walk.js";
import { readBack } from "./filling.js";
import { buildForm } from "./forms.js";

/** A blank form as a model's first reply finds it. Unless `facts` are given, whatever is written counts as sourced. */
export function editing(template, facts?: string) {
  const document = viewDocument(template);
  const found = analyze(document);
  let standing = {
    template,
    analysis: { ...found, fields: found.fields.filter(({ reserved }) => reserved), read: true },
    draft: found.fields,
    answers: [],
    images: true,
  };
  const blocks = blocksIn(document.body);
  return {
    document,
    /** The id of the paragraph that holds some words. */
    p: (words) => blocks.find((block) => block.kind === "paragraph" && block.text.includes(words)).id,
    /** Makes one reply's edits on top of the earlier ones, and reads the saved file back. */
    send(edits, author = "model", pictures = (_requests) => [], working = []) {
      const reply = {
        working,
        lines: edits.filter((one) => typeof one === "string"),
        edits: edits.filter((one) => typeof one !== "string"),
      };
      const sources = [
        { ...userSource([facts ?? JSON.stringify(edits).replace(/\\n|[{}=]/g, " ")]), name: "notes.md" },
      ];
      const taken = tryEdits({ ...standing, sources }, reply, author);
      const stays = ({ field }) =>
        taken.analysis.fields.some(({ id }) => id === field) && !taken.settled.includes(field);
      standing = {
        ...standing,
        analysis: taken.analysis,
        answers: [...standing.answers.filter(stays), ...taken.answers],
      };
      const { value, warnings } = render({ ...standing, pictures: pictures(taken.requests) });
      const saved = readBack(value.bytes);
      const refused = taken.refused.map(({ edit, reason }) => `${edit}: ${reason.en}`);
      return {
        ...saved,
        taken,
        refused,
        answers: standing.answers,
        rendered: value,
        warnings,
        text: textOf([...saved.document.body, ...saved.document.margins]),
      };
    },
  };
}

export const editForm = (format, blocks, facts?) => editing(buildForm(format, blocks), facts);
