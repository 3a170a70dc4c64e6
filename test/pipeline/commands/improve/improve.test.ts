import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { strFromU8, unzipSync } from "fflate";
import iconv from "iconv-lite";
import { describe, expect, it } from "vitest";
import { sniff } from "../../../../formats/open.js";
import { exportAs } from "../../../../pipeline/commands/export.js";
import { set } from "../../../../pipeline/commands/improve/set.js";
import { undo } from "../../../../pipeline/commands/improve/undo.js";
import { type Answer, fill, improve, type Writer } from "../../../../pipeline/doors/index.js";
import type { FormBlock } from "../../../helpers/forms.js";
import { documentText, FACTS, Project, SHORT_FORM, spyWriter, typeAnswer } from "../../../helpers/project.js";

const section = (title: string): FormBlock[] => [`**${title}**`, `⟦※ ${title.slice(3)} 내용을 기재⟧`, "◦ ", "- ", ""];
const PLAN: FormBlock[] = [...SHORT_FORM.slice(0, 2), ...section("1. 시장 분석"), ...section("2. 개발 계획")];
const paragraphs = (topic: string): string =>
  [..."가나다라마바"]
    .map((mark) => `${topic}의 ${mark} 지역 사정은 이웃 지역과 달라서 따로 살펴보고 그에 맞는 방법을 마련한다.`)
    .join("\n\n");
const NOTES = `${FACTS}\n# 시장 분석\n\n${paragraphs("시장")}\n\n# 개발 계획\n\n${paragraphs("개발")}\n`;

const answersIn = (project: Project): Answer[] => JSON.parse(project.read(".dokkit/answers.json"));
const said = (messages: { en: string }[]): string => messages.map(({ en }) => en).join("\n");

describe("questions.md", () => {
  it.each([
    ["improve", (project: Project) => improve(project.again)],
    ["fill", (project: Project) => fill(project.options)],
  ])("gives its answers to the next %s as the user's own", async (_, run) => {
    const project = new Project();
    const { questionsFile } = await fill(project.options);
    typeAnswer(questionsFile, "주소", "강릉시 바닷길 7");
    typeAnswer(questionsFile, "기업-형태", "2");
    const result = await run(project);
    expect(documentText(result.document)).toMatch(/강릉시 바닷길 7[\s\S]*□ 개인사업자 +[■☑☒] 법인사업자/);
    expect(answersIn(project).filter(({ author }) => author === "user")).toHaveLength(2);
    expect(readFileSync(questionsFile, "utf8")).not.toContain("field: 주소");
    expect(result.warnings).toEqual([]);
  });

  it("is read after Notepad saved it in the Korean code page", async () => {
    const project = new Project();
    const { questionsFile } = await fill(project.options);
    typeAnswer(questionsFile, "주소", "똠방길 1");
    writeFileSync(questionsFile, iconv.encode(readFileSync(questionsFile, "utf8").replaceAll("\n", "\r\n"), "cp949"));
    expect(documentText((await improve(project.again)).document)).toContain("똠방길 1");
  });

  it("names an answer that does not fit, and keeps the typed file", async () => {
    const project = new Project();
    typeAnswer((await fill(project.options)).questionsFile, "기업-형태", "협동조합");
    const warnings = said((await improve(project.again)).warnings);
    expect(warnings).toContain("(1) 개인사업자");
    expect(readFileSync(/kept at (.*\.md)/.exec(warnings)?.[1] ?? "", "utf8")).toContain("협동조합");
  });

  it("hands the writer a reply about one point of a written section, and does not replace the section", async () => {
    const project = new Project("docx", PLAN, NOTES);
    const spy = await spyWriter();
    const questions = [{ field: "개발-계획", text: { en: "When does it start?", ko: "언제 시작합니까?" } }];
    const asking: Writer = { name: "spy", write: async (request) => ({ ...(await spy.write(request)), questions }) };
    typeAnswer((await fill({ ...project.options, writer: asking })).questionsFile, "개발-계획", "2031년 5월");
    spy.requests.length = 0;
    const result = await fill({ ...project.options, writer: spy });
    expect(spy.requests[0]?.feedback?.["개발-계획"]).toMatch(/When does it start\?\n.*2031년 5월/);
    expect(documentText(result.document)).toContain("개발의 바 지역");
    expect(result.questions.map(({ field }) => field)).not.toContain("개발-계획");
  });

  it("asks only about the forms of a file that got answers", async () => {
    const second: FormBlock[] = [
      "\f[별지 제2호 서식]",
      "**차량 반납 확인서**",
      [
        ["#차량번호", ""],
        ["#반납 장소", ""],
      ],
    ];
    const { questions } = await fill(new Project("docx", ["[별지 제1호 서식]", ...SHORT_FORM, ...second]).options);
    expect(questions.map(({ field }) => field)).toContain("주소");
    expect(questions.map(({ field }) => field)).not.toContain("차량번호");
  });
});

describe("set", () => {
  it("finds a field by a synonym, and keeps it blank for an empty value", async () => {
    const project = new Project();
    await fill(project.options);
    await set({ ...project.again, field: "전화번호", value: "" });
    const result = await fill({ ...project.options, fresh: true });
    expect(documentText(result.document)).not.toContain("02-555");
    expect(result.questions.map(({ field }) => field)).not.toContain("연락처");
  });

  it("takes rows for a table", async () => {
    const project = new Project("docx", [
      "**참여 인력**",
      [
        ["#순번", "#직위", "#담당 업무"],
        ["1", "", ""],
        ["2", "", ""],
      ],
    ]);
    const field = (await fill(project.options)).questions[0]?.field ?? "";
    const { document } = await set({ ...project.again, field, value: "과장 | 설계\n대리 | 시험\n사원 | 기록" });
    expect(documentText(document)).toContain("3\n사원\n기록");
    await expect(set({ ...project.again, field, value: "a | b | c" })).rejects.toThrow("직위 | 담당 업무");
  });

  it("lists the candidates for a label that fits several fields, or none", async () => {
    const person = (role: string): FormBlock[] => [
      `**${role}**`,
      [
        ["#성명", ""],
        ["#주소", ""],
      ],
    ];
    const project = new Project("docx", [...person("1. 임대인"), ...person("2. 임차인")]);
    await fill(project.options);
    await expect(set({ ...project.again, field: "이름", value: "가" })).rejects.toThrow(
      /several[\s\S]*임대인[\s\S]*임차인/,
    );
    await expect(set({ ...project.again, field: "혈액형", value: "A" })).rejects.toThrow("No field fits");
  });
});

describe("improve", () => {
  it("changes the value that is meant and nothing else", async () => {
    const project = new Project("docx", PLAN, NOTES);
    await fill(project.options);
    const others = (): Answer[] => answersIn(project).filter(({ field }) => field !== "연락처");
    const before = others();
    const { changes } = await improve({ ...project.again, instruction: "Change the phone number to 010-0000-1234" });
    expect(said(changes)).toBe("연락처: 02-555-0100 → 010-0000-1234");
    expect(others()).toEqual(before);
  });

  it("shortens and lengthens one section, and a plain rerun keeps that", async () => {
    const project = new Project("docx", PLAN, NOTES);
    await fill(project.options);
    const lengths = async (instruction: string): Promise<number[]> => {
      const { changes } = await improve({ ...project.again, instruction });
      return /^시장 분석: (\d+) → (\d+) characters$/.exec(said(changes))?.slice(1).map(Number) ?? [];
    };
    const [whole = 0, short = 0] = await lengths("시장분석 섹션을 더 짧게");
    expect(short).toBeLessThan(whole);
    expect((await fill(project.options)).unchanged).toBe(true);
    expect(await lengths("시장분석 섹션을 더 풍부하게")).toEqual([short, whole]);
  });

  it("says when an instruction needs a model, or more sources", async () => {
    const project = new Project("docx", PLAN, NOTES);
    await fill(project.options);
    await expect(improve({ ...project.again, instruction: "Use a warmer tone" })).rejects.toThrow("needs a model");
    const { warnings, unchanged } = await improve({ ...project.again, instruction: "이미지를 더 넣어줘" });
    expect([unchanged, said(warnings)]).toEqual([true, expect.stringContaining("No figure was added")]);
  });

  it("gives a model the instruction for just the fields that it routes to", async () => {
    const project = new Project("docx", PLAN, NOTES);
    const writer = Object.assign(await spyWriter(), { route: async () => ["개발-계획"] });
    await fill({ ...project.options, writer });
    writer.requests.length = 0;
    await improve({ ...project.again, writer, instruction: "Use a warmer tone" });
    expect(writer.requests[0]?.feedback).toEqual({ "개발-계획": "Use a warmer tone" });
    expect(new Set(writer.requests.flatMap(({ fields }) => fields.map(({ id }) => id)))).toEqual(
      new Set(["개발-계획"]),
    );
  });

  it("takes in a new source, also after a set that left it unread", async () => {
    const project = new Project();
    await fill(project.options);
    project.write("내 자료/위치.md", "- 주소: 강릉시 바닷길 7");
    expect(documentText((await set({ ...project.again, field: "홈페이지", value: "없음" })).document)).not.toContain(
      "바닷길",
    );
    expect(said((await improve(project.again)).changes)).toBe("주소: (blank) → 강릉시 바닷길 7");
  });
});

describe("undo", () => {
  it("restores the revision before byte for byte, and stops at the first", async () => {
    const project = new Project();
    const { document, report, questionsFile } = await fill(project.options);
    const files = (): Buffer[] => [document, report, questionsFile].map((path) => readFileSync(path));
    const before = files();
    await set({ ...project.again, field: "주소", value: "어딘가" });
    expect(said((await undo(project.again)).changes)).toBe("주소: 어딘가 → (blank)");
    expect(files()).toEqual(before);
    expect(documentText(project.path(".dokkit/kept/revision-2/신청 서식.docx"))).toContain("어딘가");
    expect((await fill(project.options)).unchanged).toBe(true);
    await expect(undo(project.again)).rejects.toThrow("nothing to undo");
  });
});

describe("export", () => {
  it("tracks what changed since the blank form, and then since the revision before", async () => {
    const project = new Project();
    const inserted = async (): Promise<string> => {
      const { file } = await exportAs({ ...project.again, format: "redline" });
      const xml = strFromU8(unzipSync(readFileSync(file))["word/document.xml"] ?? new Uint8Array());
      return (
        xml
          .match(/<w:ins [^>]*[^/]>.*?<\/w:ins>/g)
          ?.join("")
          .replace(/<[^>]+>/g, "") ?? ""
      );
    };
    await fill(project.options);
    expect(await inserted()).toContain("물결상회");
    await set({ ...project.again, field: "주소", value: "어딘가" });
    expect(await inserted()).toBe("어딘가");
  });

  it("writes an HWP and a PDF, and takes them away once they are out of date", async () => {
    const project = new Project("hwpx");
    await fill(project.options);
    const hwp = (await exportAs({ ...project.again, format: "hwp" })).file;
    const pdf = (await exportAs({ ...project.again, format: "pdf" })).file;
    expect([sniff(readFileSync(hwp)), readFileSync(pdf, "latin1").slice(0, 4)]).toEqual(["hwp", "%PDF"]);
    await set({ ...project.again, field: "주소", value: "어딘가" });
    expect([hwp, pdf].filter(existsSync)).toEqual([]);
  });
});
