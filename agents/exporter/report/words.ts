import type { Language, Message } from "../../../support/message.js";

const WORDS = {
  title: { en: "Review report", ko: "검토 보고서" },
  revision: { en: "Revision", ko: "수정본" },
  writer: { en: "Writer", ko: "작성기" },
  private: {
    en: "This report quotes your sources without masking. It is for you; do not submit it.",
    ko: "이 보고서는 자료를 가리지 않고 그대로 인용합니다. 검토용이니 제출하지 마세요.",
  },
  questions: { en: "Open questions", ko: "답이 필요한 질문" },
  noQuestions: { en: "No question is open.", ko: "남은 질문이 없습니다." },
  howToAnswer: {
    en: "Type your answers into questions.md, next to this report, and run:",
    ko: "이 보고서 옆의 questions.md에 답을 적은 뒤 실행하세요:",
  },
  yours: { en: "Left for you to sign or tick", ko: "직접 서명하거나 체크할 곳" },
  panel: { en: "As a panel might read it", ko: "심사위원의 눈으로 본 평가" },
  onlyOpinion: {
    en: "This is a model's opinion of the draft that it last read, and no forecast of the real score.",
    ko: "모델이 마지막으로 읽은 초안에 대한 의견이며, 실제 심사 점수의 예측이 아닙니다.",
  },
  fromCall: { en: "The criteria are the call's.", ko: "평가 항목은 공고문을 따랐습니다." },
  fromForm: {
    en: "The criteria were taken from the form. Give the announcement with --call for the real ones.",
    ko: "평가 항목은 양식에서 가져왔습니다. --call로 공고문을 지정하면 실제 기준을 씁니다.",
  },
  criterion: { en: "Criterion", ko: "평가 항목" },
  weight: { en: "Weight", ko: "배점" },
  score: { en: "Score", ko: "평점" },
  earned: { en: "Evidence", ko: "근거" },
  gap: { en: "Gap", ko: "부족한 점" },
  mended: { en: "Mended after this reading", ko: "평가 뒤에 보완한 항목" },
  beforeSending: { en: "Before you hand it in", ko: "제출 전에 확인할 것" },
  readByModel: { en: "As a model read it. Check it against:", ko: "모델이 읽은 내용입니다. 원문과 대조해 주세요:" },
  deadline: { en: "Deadline", ko: "마감" },
  eligibility: { en: "Are you eligible?", ko: "신청 자격" },
  attachments: { en: "Attachments", ko: "제출 서류" },
  changes: { en: "Changes since the last revision", ko: "이전 수정본에서 바뀐 점" },
  noChanges: { en: "No answer or figure changed.", ko: "바뀐 답이나 그림이 없습니다." },
  gates: { en: "Gates", ko: "품질 검토" },
  failedGates: { en: "Failed gates", ko: "실패한 검토 항목" },
  otherGates: { en: "Passed or not applicable", ko: "통과했거나 해당 없는 항목" },
  pass: { en: "Passed", ko: "통과" },
  fail: { en: "Failed", ko: "실패" },
  "not-applicable": { en: "Not applicable", ko: "해당 없음" },
  warnings: { en: "Notices", ko: "알림" },
  answers: { en: "Pages and answers", ko: "쪽별 답과 근거" },
  answerCount: { en: "Answers", ko: "채운 항목" },
  unsure: { en: "Low-confidence answers", ko: "확신이 낮은 답" },
  page: { en: "Page", ko: "쪽" },
  noPages: {
    en: "There are no page pictures, because no PDF was made.",
    ko: "PDF를 만들지 않아 쪽 그림이 없습니다.",
  },
  pagesFailed: {
    en: "The pages could not be drawn here. Open the PDF to see them.",
    ko: "쪽 그림을 그리지 못했습니다. PDF를 열어 확인해 주세요.",
  },
  estimate: {
    en: "Word or Hangul may break the pages differently.",
    ko: "Word나 한글에서는 쪽 나눔이 다를 수 있습니다.",
  },
  nothingHere: { en: "No answer starts on this page.", ko: "이 쪽에서 시작하는 답은 없습니다." },
  high: { en: "High confidence", ko: "확신 높음" },
  medium: { en: "Medium confidence", ko: "확신 보통" },
  low: { en: "Low confidence", ko: "확신 낮음" },
  user: { en: "Your answer", ko: "직접 입력" },
  fullText: { en: "Full text", ko: "전체 내용" },
  moreEvidence: { en: "More quotes", ko: "근거 더 보기" },
  noEvidence: { en: "No source is quoted for this answer.", ko: "이 답에는 인용한 자료가 없습니다." },
  source: { en: "Your picture", ko: "자료의 그림" },
  drawn: { en: "Drawn from the sources", ko: "자료로 그린 그림" },
  generated: { en: "AI-generated picture", ko: "AI 생성 그림" },
  removed: { en: "What was left out", ko: "문서에서 뺀 내용" },
  shaped: { en: "Changes to the form's layout", ko: "양식의 배치를 바꾼 곳" },
  reworded: { en: "The form's own wording, replaced or removed", ko: "바꾸거나 지운 양식의 문구" },
  guides: { en: "Guide text and pages removed from the form", ko: "양식에서 지운 안내 문구와 쪽" },
  doubts: { en: "Kept, though it may be guide text", ko: "안내 문구일 수 있지만 남겨 둔 문구" },
  dropped: { en: "Written, then taken out in review", ko: "작성했다가 검토에서 뺀 문장" },
} satisfies Record<string, Message>;

export type Words = Record<keyof typeof WORDS, string>;

export function wordsIn(language: Language): Words {
  return Object.fromEntries(Object.entries(WORDS).map(([key, message]) => [key, message[language]])) as Words;
}
