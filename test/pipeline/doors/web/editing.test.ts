import { readFileSync } from "node:fs";
import sharp from "sharp";
import { describe, expect, test } from "vitest";
import { openDocument } from "../../../../formats/open.js";
import { paragraphsIn, picturesOf } from "../../../../formats/walk.js";
import { edit } from "../../../../pipeline/commands/edit.js";
import { exportAs } from "../../../../pipeline/commands/export.js";
import { fill } from "../../../../pipeline/commands/fill.js";
import { setFigure, textsOf } from "../../../../pipeline/commands/improve/figure.js";
import { improve } from "../../../../pipeline/commands/improve/improve.js";
import { set } from "../../../../pipeline/commands/improve/set.js";
import { redo, undo } from "../../../../pipeline/commands/improve/undo.js";
import { Tray } from "../../../../pipeline/doors/web/server/tray.js";
import { currentIn } from "../../../../pipeline/doors/web/worker/current.js";
import { byImportance, itemsOf } from "../../../../pipeline/doors/web/worker/items.js";
import { removedIn } from "../../../../pipeline/doors/web/worker/removed.js";
import { editOfTyped } from "../../../../pipeline/doors/web/worker/typed-line.js";
import { buildForm } from "../../../helpers/forms.js";
import { cli, documentText, FACTS, Project, SHORT_FORM } from "../../../helpers/project.js";

describe("a line that the user changes as it is printed", () => {
  async function retype(...changes: [string, string][]) {
    const project = new Project("docx", ["신청서", "본 단체의 기업명: ________ (등기 기준 명칭) 연락처: ________"]);
    let { document } = await fill(project.options);
    const line = () => documentText(document).split("\n")[1];
    for (const [from, to] of changes) {
      const typed = line().replace(from, to);
      const edits = [editOfTyped(currentIn(project.workspace).form(), "p2", line(), typed)];
      ({ document } = await edit({ ...project.again, edits }));
      expect(line().replace(/ +/g, " ")).toBe(typed.replace(/ +/g, " "));
    }
    return { project, line, ...currentIn(project.workspace) };
  }

  test("leaves the line's answers with their evidence, and its wording can be brought back alone", async () => {
    const { project, line, analysis, revision } = await retype(["기준", "서류상"], ["본 ", "본 {a=b} 신청 "]);
    expect(revision.answers.filter(({ evidence }) => evidence.length > 0)).toHaveLength(2);
    const [{ at, span, text, now }] = removedIn(analysis, revision.answers);
    expect([text, now]).toEqual(["기준", "서류상"]);
    await edit({ ...project.again, edits: [{ do: "restore", at, span }] });
    expect(line()).toMatch(/신청 단체의 기업명: +물결상회 +\(등기 기준 명칭\)/);
  });

  test("takes a change inside an answer, and a second change to its own words", async () => {
    const { line } = await retype(["물결상회", "물결상회 본점"], ["명칭", "이름"], ["이름", "상호"]);
    expect(line()).toContain("02-555-0100");
  });
});

test("a form that was dropped with no sources is filled in by hand", async () => {
  const project = new Project("docx", [...SHORT_FORM, [["", ""]]]);
  const tray = new Tray(project.workspace);
  await tray.add("서류/양식.docx", [readFileSync(project.template)], 0);
  tray.sort(["서류/양식.docx"]);
  expect((await fill({ ...project.options, ...tray.inputs() })).filled.answered).toBe(0);
  const { document } = await edit({
    ...project.again,
    edits: [editOfTyped(currentIn(project.workspace).form(), "c14", "", "손으로 쓴 {글}")],
  });
  expect(documentText(document)).toContain("\n손으로 쓴 {글}\n");
});

test("questions come by importance", async () => {
  const rows = ["비고", "주소", "홈페이지(선택)", "담당자(필수)", "기업명"].map((label) => [`#${label}`, ""]);
  const project = new Project("docx", [rows]);
  await fill(project.options);
  const { analysis, revision } = currentIn(project.workspace);
  const order = byImportance(analysis, itemsOf(analysis, revision));
  expect(order.map((id) => id.slice(0, 2))).toEqual(["담당", "주소", "비고", "홈페"]);
});

test("redo brings back what undo left, until something else is changed", async () => {
  const project = new Project();
  await fill(project.options);
  const bytes = readFileSync((await set({ ...project.again, field: "주소", value: "서울" })).document);
  await undo(project.again);
  expect(readFileSync(JSON.parse((await cli("redo", ...project.flags, "--json")).stdout).document)).toEqual(bytes);
  await undo(project.again);
  await set({ ...project.again, field: "주소", value: "부산" });
  await expect(redo(project.again)).rejects.toThrow("nothing to redo");
  await undo(project.again);
  expect(documentText((await redo(project.again)).document)).toContain("부산");
});

test("the sheet of facts fills the next form offline, and holds no signature", async () => {
  const team = (...header) => [header.map((label) => `#${label}`), header.map(() => ""), header.map(() => "")];
  const project = new Project("docx", [...SHORT_FORM, "**1. 팀 구성**", team("성명", "직위", "담당 업무")]);
  await fill(project.options);
  await set({ ...project.again, field: "주소", value: "서울시 *가상로* 1" });
  await set({ ...project.again, field: "기업 형태", value: [["법인사업자"]] });
  await set({ ...project.again, field: "팀 구성", value: [["가상민", "이사", "설계 | 시험"]] });
  await set({ ...project.again, field: "서명", value: "가상서명" });
  const { file } = JSON.parse((await cli("export", "facts", ...project.flags, "--json")).stdout);
  expect(readFileSync(file, "utf8")).not.toContain("가상서명");

  const labels = [
    ["#회사명", ""],
    ["#전화번호", ""],
    ["#주소", ""],
    ["#기업 형태", "□ 법인사업자  □ 개인사업자"],
  ];
  const template = project.write("다음.hwpx", buildForm("hwpx", [labels, "**1. 팀 구성**", team("성명", "담당 업무")]));
  const { document } = await fill({
    ...project.options,
    template,
    sources: project.write("내 정보.md", readFileSync(file)),
  });
  expect(documentText(document)).toMatch(
    /물결상회\n전화번호\n02-555-0100\n주소\n서울시 \*가상로\* 1\n기업 형태\n■ 법인사업자[\s\S]*가상민\n설계 \| 시험/,
  );
});

test("with no settled fact, no sheet is saved", async () => {
  const project = new Project("docx", SHORT_FORM, "메모");
  await fill(project.options);
  await expect(exportAs({ ...project.again, format: "facts" })).rejects.toThrow("No fact is settled");
});

describe("a section", () => {
  const form = ["**1. 매출 계획**", "⟦※ 연도별 매출을 작성⟧", "", "**2. 팀 소개**", "⟦※ 팀의 역량을 작성⟧", ""];
  const prose = (word) =>
    [1, 2, 3, 4, 5, 6].map((count) => `${word} ${count}단계를 차근차근 밟아 나가며 결과를 기록한다.`).join("\n\n");
  const table = "| 연도 | 매출(억 원) |\n|---|---|\n| 2026 | 3 |\n| 2027 | 9 |\n| 2028 | 20 |";
  const notes = `${FACTS}\n# 매출 계획\n\n${prose("판매")}\n\n${table}\n\n# 팀 소개\n\n${prose("채용")}\n`;

  test("takes an instruction that does not name it", async () => {
    const project = new Project("docx", form, notes);
    await fill({ ...project.options, images: false });
    const { changes } = await improve({ ...project.again, instruction: "shorter", field: "팀 소개" });
    expect(changes.map(({ en }) => en)).toEqual([expect.stringContaining("팀 소개")]);
  });

  test("has its figure redrawn, renamed, replaced and removed", async () => {
    const project = new Project("docx", form, notes);
    await fill(project.options);
    const spec = {
      kind: "bar",
      title: "매출",
      categories: ["2027", "2028"],
      series: [{ name: "매출", unit: "억 원", values: ["9", "20"] }],
    };
    const edits = [{ do: "field", at: currentIn(project.workspace).analysis.fields[0].id, figure: spec }];
    const { document } = await edit({ ...project.again, edits });
    const figure = () => currentIn(project.workspace).revision.figures[0];
    const change = (options) => setFigure({ ...project.again, field: figure().field, figure: figure().id, ...options });
    const body = () => openDocument(readFileSync(document));
    const drawn = figure();
    await change({ caption: "매출 목표", texts: textsOf(drawn).map((text) => (text === "20" ? "25" : text)) });
    expect(textsOf(figure())).toContain("25");
    expect(picturesOf(body())[0].alt).toContain("25");
    expect(paragraphsIn(body().body).map(({ text }) => text)).toContain("[그림 1] 매출 목표");

    await expect(change({ picture: Buffer.from("no picture") })).rejects.toThrow("Save it as PNG or JPEG");
    await change({
      picture: await sharp({ create: { width: 300, height: 100, channels: 3, background: "teal" } })
        .png()
        .toBuffer(),
    });
    expect(picturesOf(body())[0].width / picturesOf(body())[0].height).toBeCloseTo(3, 1);
    const count = picturesOf(body()).length;
    await change({ remove: true });
    expect(picturesOf(body())).toHaveLength(count - 1);
  });
});
