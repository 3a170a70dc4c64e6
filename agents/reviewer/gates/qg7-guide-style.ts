import { answerColor } from "../../../formats/colors.js";
import type { Paragraph, Run, TextStyle } from "../../../formats/model.js";
import { openDocument } from "../../../formats/open.js";
import { paragraphsIn } from "../../../formats/walk.js";
import { isSubsequence } from "../../../support/text.js";
import type { Subject } from "../reading/subject.js";
import { examples, letters, quoted } from "../reading/text.js";
import { fail, type Gate, notApplicable, pass } from "./gate.js";

interface Styled {
  paragraph: Paragraph;
  run: Run;
  text: string;
}

function isGuideStyle({ color, italic }: TextStyle): boolean {
  return italic || answerColor(color) !== color;
}

function guideRuns(paragraph: Paragraph): Styled[] {
  const runs = paragraph.runs.filter(({ style }) => isGuideStyle(style));
  return runs
    .map((run) => ({ paragraph, run, text: paragraph.text.slice(run.start, run.end) }))
    .filter(({ text }) => letters(text));
}

/** Runs in a guide's style whose text the form did not have in that style. */
function guideStyled({ template, lines, plan, analysis }: Subject): Styled[] {
  const own = paragraphsIn(template?.document.body ?? [])
    .map((paragraph) => ({ paragraph, runs: guideRuns(paragraph) }))
    .filter(({ runs }) => runs.length > 0);
  const colors = new Set(own.flatMap(({ runs }) => runs.map(({ run }) => run.style.color)));
  const looks = analysis.fields.flatMap((field) => [field, ...(field.kind === "value" ? field.slots : [])]);
  const asked = new Set([...looks.map(({ look }) => look), ...(analysis.marks ?? [])].map((look) => look?.color));
  const texts = new Map(own.map(({ paragraph, runs }) => [paragraph, letters(runs.map(({ text }) => text).join(""))]));
  return (
    lines
      .filter(({ original, paragraph }) => !original && !paragraph.inContents)
      .flatMap(({ paragraph, origin }) => {
        const candidates = origin ? [texts.get(origin) ?? ""] : [...texts.values()];
        return guideRuns(paragraph).filter(
          ({ text }) => !candidates.some((known) => isSubsequence(letters(text), known)),
        );
      })
      .filter(({ run }) => run.style.italic || !asked.has(run.style.color))
      // A person may stress a word in a colour of their own. The renderer never does.
      .filter(({ run }) => plan || run.style.italic || colors.has(run.style.color))
  );
}

/** The saved document with its filled text made black and upright. */
export function restyled(subject: Subject): Uint8Array {
  const document = openDocument(subject.bytes);
  for (const { paragraph, run, text } of guideStyled(subject).reverse())
    document.replaceText(paragraph, run, text, "answer");
  return document.save();
}

export const guideStyle: Gate = {
  id: "QG7",
  measure(subject) {
    if (!subject.template) {
      return notApplicable(
        "Only the blank form tells filled text from guides. Give it with --template.",
        "작성한 글과 안내 문구는 빈 양식이 있어야 구별됩니다. --template으로 지정해 주세요.",
      );
    }
    if (subject.written.length === 0) return notApplicable("Nothing is filled in.", "작성된 내용이 없습니다.");
    const list = examples(guideStyled(subject).map(({ text }) => quoted(text)));
    if (!list)
      return pass("No filled text has a guide's colour or italics.", "안내 문구의 색이나 기울임으로 쓴 글이 없습니다.");
    return fail(
      `In a guide's colour or italics: ${list}. Make it black and upright.`,
      `안내 문구의 색이나 기울임으로 쓴 글: ${list}. 검은색 보통 글씨로 바꿔 주세요.`,
      (plan) => ({ ...plan, restyle: true }),
    );
  },
};
