import { existsSync, readFileSync } from "node:fs";
import { dirname } from "node:path";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { batch } from "../../../../pipeline/commands/batch/batch.js";
import { exportAs } from "../../../../pipeline/commands/export.js";
import { set } from "../../../../pipeline/commands/improve/set.js";
import { undo } from "../../../../pipeline/commands/improve/undo.js";
import { startAgent, submit } from "../../../../pipeline/doors/host/index.js";
import { edit, fill } from "../../../../pipeline/doors/index.js";
import { modelSays, startLoopback } from "../../../helpers/loopback.js";
import { cli, documentText, Project } from "../../../helpers/project.js";

const FORM = [
  "배차 신청서",
  "(배차요청기관)  귀중",
  "주민등록번호:       -",
  "간단히 적으면 됩니다",
  [["#행선지", ""]],
];
const NOTES = "- 요청 기관: 예시중학교\n- 주민등록번호: 900101-2345678\n- 가상과학관에 간다.\n";
const READING = {
  lines: ["p2 {요청 기관=예시중학교} 귀중", "p3 주민등록번호: {앞자리=[[RRN-1.1]]} - {뒷자리=[[RRN-1.2]]}"],
};

async function hosted(more = {}) {
  const project = new Project("hwpx", FORM, NOTES);
  const { workspace } = project;
  const { writer: _, ...options } = project.options;
  const first = await startAgent({ kind: "fill", options: { ...options, ...more } });
  const send = (replies) => submit({ workspace, answers: JSON.stringify(replies) });
  return { project, first, send };
}

describe("a host that reads the form", () => {
  it("is not shown a private number in the list of what changed", async () => {
    const { send } = await hosted();
    await send({ analysis: READING });
    const reply = await send({ look: { lines: ["p4 {번호=[[RRN-1]]}"] } });
    expect(reply.result.reworded.map(({ after }) => after)).toContain("******-*******");
    expect(JSON.stringify(reply)).not.toContain("2345678");
    expect(readFileSync(reply.result.report, "utf8")).not.toContain("[[RRN");
    expect(documentText(reply.result.document)).toContain("900101-2345678");
  });

  it("is done after one submit, sees pictures of the pages, and corrects them with the same edits", async () => {
    const { first, send } = await hosted({ pdf: true });
    expect([first.tasks, first.pictures.map(existsSync)]).toEqual([["analysis"], [true]]);
    const done = await send({ analysis: { lines: [...READING.lines, "c2 {행선지=7번 부두}"] } });
    expect([done.status, done.pictures.map(existsSync)]).toEqual(["done", [true]]);
    expect(done.text).toMatch(/NOT in the document:\n- c2: .*7번/);
    expect(done.result.warnings.map(({ en }) => en)).toContainEqual(
      expect.stringMatching(/^Not in the document \(c2\)/),
    );
    expect(done.result.reworded).toMatchObject([{ at: "p2", before: "(배차요청기관)", after: "예시중학교" }]);
    expect(first.text + done.text).not.toContain("2345678");

    const { result } = await send({ look: { lines: ["c2 {행선지=가상과학관}"], edits: [{ do: "remove", at: "p4" }] } });
    expect(documentText(result.document)).toBe(
      "배차 신청서\n예시중학교  귀중\n주민등록번호: 900101 - 2345678\n행선지\n가상과학관",
    );
    expect(result.questions).toEqual([]);
  });

  it("keeps a section's question when it is reworded, and shows a question that alone changed", async () => {
    const { send } = await hosted();
    const prose = { do: "prose", after: "p4", label: "계획", text: "가상과학관에 간다." };
    const asked = async (edit) => {
      const { result } = await send({ look: { edits: [edit] } });
      return readFileSync(`${dirname(result.document)}/questions.md`, "utf8");
    };
    await send({
      analysis: {
        lines: [...READING.lines, "c2 {행선지=가상과학관}"],
        edits: [{ ...prose, question: "몇 명이 갑니까?" }],
      },
    });
    const reworded = { do: "field", at: "계획", text: "가상과학관으로 간다." };
    expect(await asked(reworded)).toContain("몇 명이 갑니까?");
    const replaced = await asked({ ...reworded, question: "언제 돌아옵니까?" });
    expect([replaced.includes("몇 명이"), replaced.includes("언제 돌아옵니까?")]).toEqual([false, true]);
  });

  it("keeps its notes in the report after a correction", async () => {
    const { send } = await hosted();
    await send({
      analysis: { lines: [...READING.lines, "c2 {행선지=가상과학관}"], notes: ["날짜는 확인이 필요합니다"] },
    });
    const { result } = await send({ look: { edits: [{ do: "remove", at: "p4" }] } });
    expect(readFileSync(`${dirname(result.document)}/report.html`, "utf8")).toContain("날짜는 확인이 필요합니다");
  });

  it("carries out an instruction with edits, or says why it did not", async () => {
    const { project, send } = await hosted();
    await send({ analysis: READING });
    const improve = () =>
      startAgent({ kind: "improve", options: { ...project.again, instruction: "안내 문장은 없애 주세요" } });
    expect((await improve()).text).toContain('p4 "간단히 적으면 됩니다"');
    const { result: same } = await send({ route: { note: "It is no guide." } });
    expect([same.unchanged, same.warnings[0].en]).toEqual([true, "The model says: It is no guide."]);
    await improve();
    const { result } = await send({ route: { edits: [{ do: "remove", at: "p4" }] } });
    expect(documentText(result.document)).not.toContain("간단히");
    expect(documentText((await undo(project.again)).document)).toContain("간단히");
  });

  it("is told, with the user, what its third try still lost", async () => {
    const { send } = await hosted();
    await send({ analysis: {} });
    const facts = { answers: [{ field: "없는-칸", text: "가상과학관", quotes: ["가상과학관에 간다"] }] };
    for (const _ of [1, 2]) expect((await send({ facts })).status).toBe("mend");
    const last = await send({ facts });
    expect(last.text).toMatch(/Left out.*\n- facts: "없는-칸" is no field/);
    expect(last.result.warnings.map(({ en }) => en).join()).toContain("없는-칸");
  });

  it("is shown no page on which the form itself holds a private number", async () => {
    const project = new Project("hwpx", ["주민등록번호: 850505-1234567", "\f주민등록번호: 000000-0000000"], NOTES);
    const { writer: _, ...options } = project.options;
    const { pictures } = await startAgent({ kind: "fill", options: { ...options, pdf: true } });
    expect(pictures).toEqual([project.path(".dokkit/agent/pages/analysis-2.png")]);
  });

  it("goes on with a job that the first release left open", async () => {
    const { project, send } = await hosted();
    const { edition: _, ...state } = JSON.parse(project.read(".dokkit/agent/state.json"));
    const open = [{ ...state.open[0], key: "old", prompts: ["review"] }];
    project.write(".dokkit/agent/state.json", JSON.stringify({ ...state, open }));
    expect((await send({ analysis: {} })).tasks).toEqual(["facts"]);
  });

  it("gets the summary in the language that the job began with", async () => {
    const { project } = await hosted({ language: "ko" });
    const file = project.write("reply.json", JSON.stringify({ analysis: READING }));
    expect((await cli("submit", file, "--workspace", project.workspace)).stdout).toMatch(/^보고서 /m);
  });

  it("leaves a reading that fills the form for others with no model", async () => {
    const { project, send } = await hosted();
    await send({ analysis: READING });
    const { file: reading } = await exportAs({ workspace: project.workspace, format: "reading" });
    expect(project.read(".dokkit/output/신청 서식.reading.json")).not.toContain("예시중학교");
    const other = { ...project.options, workspace: project.path("other"), reading };
    const { document } = await fill({ ...other, sources: project.write("남/메모.md", "- 요청 기관: 견본고등학교\n") });
    expect(documentText(document)).toContain("견본고등학교  귀중");
    const { folder } = await batch({
      ...other,
      sources: [],
      applicants: project.write("list.csv", "이름,요청 기관\n갑,지어낸초\n"),
    });
    expect(documentText(`${folder}/갑.hwpx`)).toContain("지어낸초  귀중");
    const changed = new Project("hwpx", ["다른 양식"]);
    await expect(fill({ ...changed.options, reading })).rejects.toThrow(/is no reading of/);
  });
});

describe("the user's edits", () => {
  it("need no source, take `set`, and outlive --fresh", async () => {
    const project = new Project("docx", FORM, NOTES);
    await fill(project.options);
    await edit({ ...project.again, edits: [{ at: "p1", span: [6, 6], text: " {번호=제77호}" }] });
    await set({ ...project.again, field: "번호", value: "제78호" });
    expect(documentText((await fill({ ...project.options, fresh: true })).document)).toContain("배차 신청서  제78호");
  });

  it("fail the command when one is refused", async () => {
    const project = new Project("docx", FORM, NOTES);
    await fill(project.options);
    const exit = await cli("edit", project.write("e.json", '{"lines": ["p99 {a=b}"]}'), ...project.flags);
    expect([exit.code, exit.stderr]).toEqual([1, expect.stringContaining("the form has no p99")]);
  });
});

it.each(["gemini", "openai"])("%s fills a short form in two replies, the second with the pages", async (writer) => {
  const replies = [READING, { lines: ["c2 {행선지=가상과학관}"] }];
  const server = await startLoopback((request, index) => modelSays(request, replies[index]));
  onTestFinished(async () => {
    vi.unstubAllEnvs();
    await server.close();
  });
  for (const [name, value] of Object.entries(server.env)) vi.stubEnv(name, value);
  const project = new Project("hwpx", FORM, NOTES);
  const result = await fill({ ...project.options, writer, model: "test", pdf: true });
  expect(documentText(result.document)).toMatch(/예시중학교.*2345678.*가상과학관/s);
  expect(server.requests.map(({ body }) => [body.includes("image/png"), body.includes("2345678")])).toEqual([
    [true, false],
    [true, false],
  ]);
  expect(server.requests[1].body).toContain("The fields now");
});
