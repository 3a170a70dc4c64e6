import type { Analysis, Field } from "../../../agents/analyzer/analysis.js";
import type { Language, Message } from "../../../support/message.js";
import { shorten, tidy } from "../../../support/text.js";
import { titleOf } from "../../context/questions.js";

const WORDS = {
  value: { en: "value  ", ko: "값    " },
  choice: { en: "choice ", ko: "선택  " },
  list: { en: "list   ", ko: "표    " },
  section: { en: "section", ko: "서술  " },
  image: { en: "image  ", ko: "그림  " },
  signature: { en: "yours to sign", ko: "직접 서명" },
  consent: { en: "yours to tick", ko: "직접 동의" },
  office: { en: "for office use", ko: "기관 기재" },
  fields: { en: "Fields", ko: "항목" },
  rules: { en: "Rules", ko: "양식의 규칙" },
  removals: { en: "To be removed", ko: "지울 안내문" },
  doubts: { en: "Kept, though it may be a guide", ko: "안내문일 수 있으나 남겨 둘 글" },
} satisfies Record<string, Message>;

const brief = (text: string): string => shorten(tidy(text), 100);

function detailOf(field: Field): string {
  switch (field.kind) {
    case "value":
      return field.unit ?? "";
    case "choice":
      return field.options.map(({ text }) => text).join(" / ");
    case "list":
      return field.columns.map(({ label }) => label).join(" | ");
    case "section":
      return field.guide;
    case "image":
      return field.purpose;
  }
}

export function analysisText(analysis: Analysis, language: Language): string {
  const fields = analysis.fields.flatMap((field, index) => {
    const newForm = analysis.forms.length > 1 && analysis.fields[index - 1]?.form !== field.form;
    const detail = field.reserved ? WORDS[field.reserved][language] : brief(detailOf(field));
    const line = `${WORDS[field.kind][language]} ${titleOf(field)}  [${field.id}]${detail && `  (${detail})`}`;
    return newForm ? [`== ${brief(analysis.forms[field.form] ?? "")}`, line] : [line];
  });
  const part = (title: Message, lines: string[], count = lines.length): string[] =>
    count === 0 ? [] : ["", `${title[language]} (${count})`, ...lines.map((line) => `  ${line}`)];
  return [
    `${brief(analysis.title)} (${analysis.format.toUpperCase()})`,
    ...part(WORDS.fields, fields, analysis.fields.length),
    ...part(
      WORDS.rules,
      analysis.rules.map((rule) => `${rule.kind}: ${brief(rule.quote)}`),
    ),
    ...part(
      WORDS.removals,
      analysis.removals.map(({ text }) => brief(text)),
    ),
    ...part(
      WORDS.doubts,
      analysis.doubts.map(({ text }) => brief(text)),
    ),
  ].join("\n");
}
