import { describe, expect, it } from "vitest";
import type { Analysis, MaskedKind } from "../../../agents/analyzer/analysis.js";
import { readSource } from "../../../agents/ingestor/read.js";
import { createMask } from "../../../agents/renderer/masking/mask.js";

const ALL: MaskedKind[] = ["name", "birth", "gender", "school", "employer", "contact"];

async function maskFor(notes: string, what = ALL): Promise<(text: string) => string> {
  const { value } = await readSource("notes.md", Buffer.from(notes));
  const rules = what.length > 0 ? [{ kind: "mask", what, quote: "" }] : [];
  return createMask({ rules } as Analysis, value ? [value] : []);
}

describe("masking", () => {
  it("knows a name with an unlisted surname by its label and its place in a sentence", async () => {
    const mask = await maskFor("대표: 뮤하람\n\n대표 뮤하람은 설계를 맡는다. 대표 먹거리는 떡이다.");
    expect(mask("대표 뮤하람은 설계를 맡는다. 대표 먹거리는 떡이다.")).toBe(
      "대표 ○○○은 설계를 맡는다. 대표 먹거리는 떡이다.",
    );
  });

  it.each([
    ["대표 류다온은 설계를 맡는다.", "대표 ○○○은 설계를 맡는다."],
    ["기술이사 신보라는 회로를 만든다.", "기술이사 ○○○은 회로를 만든다."],
    ["대표 좌보람은 설계를 맡는다.", "대표 ○○○은 설계를 맡는다."],
    ["영업은 조민재 팀장이 맡는다.", "영업은 ○○○ 팀장이 맡는다."],
    ["연구원 남궁하늘과 함께 일한다.", "연구원 ○○○과 함께 일한다."],
    ["이지은 대표가 창업했다.", "○○○ 대표가 창업했다."],
    ["대표는 김다솜이다.", "대표는 ○○○이다."],
    ["대표 박서준은 기획을 한다. 박 대표는 영업도 한다.", "대표 ○○○은 기획을 한다. ○○○ 대표는 영업도 한다."],
    ["대표 류다온(1991년 7월 9일생, 여, 010-5555-0101)은 창업했다.", "대표 ○○○은 창업했다."],
    ["대표 류다온(34세, 물리학 석사)은 창업했다.", "대표 ○○○(물리학 석사)은 창업했다."],
    ["생년월일: 1991.07.09", "생년월일: ○○○○.○○.○○"],
    ["성별: 여성", "성별: ○"],
    ["한빛대학교 대학원에서 석사를 마쳤다.", "○○대학교 대학원에서 석사를 마쳤다."],
    ["한빛대 물리학과와 KAIST를 나왔다.", "○○대 물리학과와 ○○대를 나왔다."],
    ["새봄전자에서 6년 동안 근무했다.", "○○전자에서 6년 동안 근무했다."],
    ["㈜누리온에서 근무했다.", "○○기업에서 근무했다."],
    ["문의는 daon@example.org 로 한다.", "문의는 ○○○@○○○ 로 한다."],
    ["Our CEO Mara Quillfeather worked at Brightloom for six years.", "Our CEO ○○○ worked at ○○○ for six years."],
    ["She studied at Eastmere University.", "She studied at ○○ University."],
  ])("turns %s into readable text, once and for all", async (text, expected) => {
    const mask = await maskFor(text);
    expect(mask(text)).toBe(expected);
    expect(mask(expected)).toBe(expected);
  });

  it.each([
    "대표 이미지는 홈페이지에 쓴다. 대표 상품은 셋이고 대표 서비스는 구독이다. 대표 성과는 수출이다.",
    "개발자 채용은 하반기에 한다. 연구원 인건비는 자부담이다. 신규 연구원과 정규직 개발자를 뽑는다.",
    "대표 아이템은 하나다. 대표 시스템은 둘이고 대표 동영상은 셋이다. 대표 브랜드는 없다.",
    "매니저는 고객을 만난다. 현장의 책임자와 기업의 대표가 함께 본다. 마케팅 팀장이 홍보물을 만든다.",
    "중학교와 고등학교, 대학원에 판다. 전문대학과 국립대학교, 공업고등학교, 경영대학원도 고객이다.",
    "대학생과 MZ세대 졸업생이 주로 쓴다. 1990년생 고객과 30대 여성이 많고, 이용자(34세, 여성)가 늘었다.",
    "대기업에서 10년 근무했고, 스타트업에서 3년 일했다. 연구소에서 근무한 경력과 요양병원 근무 경험이 있다.",
    "반도체 장비 분야에서 9년 동안 설계를 맡았다. 소프트웨어 10년 경력의 프리랜서 출신이다.",
    "2024년 3월 5일 생산을 시작했다. 대표전화는 02-555-0100, 메일은 info@example.org이다.",
    "The Project Manager reports to the Managing Director.",
  ])("leaves ordinary words alone: %s", async (text) => {
    expect((await maskFor(text))(text)).toBe(text);
  });

  it("finds names by their label or column, and hides them wherever they stand, with the particle that fits", async () => {
    const mask = await maskFor(
      "대표자 성명: 단비\n\n| 이름 | 담당 |\n|---|---|\n| 정보기 | 디자인 |\n| 미정 | 마케팅 |",
    );
    expect(mask("정보기와 단비가 정보기술을 맡고, 정보기에게 디자인과 마케팅을 배운다. 미정")).toBe(
      "○○○과 ○○○이 정보기술을 맡고, ○○○에게 디자인과 마케팅을 배운다. 미정",
    );
  });

  it("keeps the names of the company and its product, even where they look like a person's", async () => {
    const text = "도우리 대표는 새봄테크에서 3년 동안 개발을 맡았다.";
    expect((await maskFor(`기업명: (주)새봄테크\n제품명: 도우리\n\n${text}`))(text)).toBe(text);
  });

  it("hides a former employer in a career, but not where it is a sales channel", async () => {
    const text = "대표는 네이버에서 5년 근무했다.\n네이버 쇼핑에 입점한다.";
    expect((await maskFor(text.replace("\n", "\n\n")))(text)).toBe(
      "대표는 ○○기업에서 5년 근무했다.\n네이버 쇼핑에 입점한다.",
    );
  });

  it("hides only the kinds that the form names, and nothing without a rule", async () => {
    const text = "대표 류다온은 한빛대학교를 나왔다.";
    expect((await maskFor(text, ["school"]))(text)).toBe("대표 류다온은 ○○대학교를 나왔다.");
    expect((await maskFor(text, []))(text)).toBe(text);
  });
});
