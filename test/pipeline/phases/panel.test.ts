import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { afterAll, describe, expect, it } from "vitest";
import { pageImages } from "../../../agents/exporter/page-images.js";
import { modelWriter } from "../../../agents/filler/model/writer.js";
import { judge, type Task } from "../../../agents/models/task.js";
import { batch } from "../../../pipeline/commands/batch/batch.js";
import { check } from "../../../pipeline/commands/check.js";
import { fill } from "../../../pipeline/commands/fill.js";
import { improve } from "../../../pipeline/commands/improve/improve.js";
import { startAgent, submit } from "../../../pipeline/doors/host/index.js";
import { buildForm } from "../../helpers/forms.js";
import { documentText } from "../../helpers/project.js";

const root = mkdtempSync(join(tmpdir(), "dokkit-panel-"));
afterAll(() => rmSync(root, { recursive: true }));

const CALL =
  "시장성 70점\n\n팀 역량 30점\n\n자부담은 총액의 25% 이상\n\n창업 3년 이내\n\n3월 9일 마감\n\n납세증명서 1부\n\n지난해 412곳 선정";
const NOTES =
  "지원금 8,000만 원, 자부담 2,000만 원. 어민 52명을 만났다. 대표는 양식 경력 11년이다.\n\n계좌번호: 110-000-123456";
const say = (field: string, text: string, quote = "어민 52명을 만났다") => ({ field, text, quotes: [quote] });
const score = (criterion: string, field: string, gap: string) => ({
  criterion,
  fields: [field],
  evidence: "면담",
  gap,
  score: 3,
});
const REPLIES = {
  call: {
    criteria: [
      { quote: "시장성 70점", name: "시장성", weight: 70, asks: "고객" },
      { quote: "팀 역량 30점", name: "팀 역량", weight: 30, asks: "경력" },
    ],
    limits: [
      {
        quote: "자부담은 총액의 25% 이상",
        label: "자부담",
        amounts: [{ field: "자부담" }],
        of: [{ field: "지원금" }, { field: "자부담" }],
        min: 25,
      },
    ],
    eligibility: [{ quote: "창업 3년 이내", text: "창업한 지 3년 이내인가요?" }],
    deadline: { quote: "3월 9일 마감", text: "3월 9일" },
    attachments: [
      { quote: "납세증명서 1부", text: "납세증명서" },
      { quote: "인감증명서", text: "인감증명서" },
    ],
  },
  facts: { answers: [say("지원금", "8,000만 원", "8,000만 원"), say("자부담", "2,000만 원", "2,000만 원")] },
  "section-2": { answers: [say("시장", "- 어민을 면담")] },
  "section-1": { answers: [say("팀", "- 대표 경력 11년")] },
  panel: {
    scores: [score("팀 역량", "팀", "개발자 없음"), score("시장성", "시장", "지불 의사 없음")],
    answers: [say("시장", "- 어민 52명을 면담")],
    questions: [
      { field: "팀", criterion: "팀 역량", question: "개발은 누가 맡나요?" },
      { field: "시장", criterion: "시장성", question: "시범 고객은 얼마를 냈나요?" },
    ],
  },
};

function project(replies: object = {}, titles = ["1. 팀", "2. 시장", "3. 일정"]) {
  const folder = mkdtempSync(join(root, "job"));
  const [template, sources, workspace] = ["form.hwpx", "sources", "w"].map((name) => join(folder, name));
  const sections = titles.flatMap((title) => [`**${title}**`, "⟦※ 구체적으로 기재⟧", "◦", "-", ""]);
  const values = ["#지원금", "#자부담", "#계좌번호"].map((label) => [label, ""]);
  writeFileSync(template, buildForm("hwpx", ["사업계획서", values, ...sections, "첨부: 견적서 1부"]));
  mkdirSync(sources);
  writeFileSync(join(sources, "notes.md"), NOTES);
  const call = join(sources, "notice.md");
  writeFileSync(call, CALL);
  const tasks: Task<unknown>[] = [];
  const all = { ...REPLIES, ...replies };
  const { reviewAnalysis: _, ...writer } = modelWriter({
    name: "double",
    capacity: 9000,
    sees: false,
    async run(task) {
      tasks.push(task);
      const empty = task.id.match(/^(facts|section)/) ? { answers: [] } : {};
      return judge(task, JSON.stringify(all[task.id] ?? empty));
    },
  });
  const options = { template, sources, workspace, writer, pdf: false, images: false, language: "ko" as const };
  return { options, call, tasks, task: (id: string) => tasks.findLast((one) => one.id === id) };
}

describe("the call", () => {
  it("gives criteria, limits and checklists, and no facts, even from inside the source folder", async () => {
    const { options, call, task } = project({ "section-3": { answers: [say("일정", "- 412곳과 계약")] } });
    const result = await fill({ ...options, call });
    expect(task("section-1").context).toContain("시장성 (70)");
    expect(task("section-1").sources).not.toContain("412");
    expect(documentText(result.document)).not.toContain("412");
    expect(result.gates.find(({ id }) => id === "QG13")).toMatchObject({
      status: "fail",
      detail: { en: expect.stringContaining("20% breaks") },
    });
    expect(result.call).toMatchObject({ deadline: "3월 9일", attachments: ["납세증명서"] });
    expect(result.warnings.map(({ en }) => en).join()).toContain("인감증명서");
    expect(readFileSync(result.questionsFile, "utf8")).toContain("3년 이내인가요?");
    expect((await fill({ ...options, call })).unchanged).toBe(true);
  });

  it("is taken out of the facts once the writer flags it among the sources", async () => {
    const facts = { answers: [say("지원금", "412곳", "412곳 선정")], calls: ["notice.md"] };
    const { options, task } = project({ facts, "section-3": { answers: [say("일정", "- 412곳과 계약")] } });
    const result = await fill(options);
    expect(documentText(result.document)).not.toContain("412");
    expect(result.call?.files).toEqual(["notice.md"]);
    expect(task("panel").sources).not.toContain("412");
    expect(result.warnings.map(({ en }) => en).join()).toMatch(/notice\.md is a call.*지원금/);
  });

  it("is kept out of a batch applicant's folder, which stays an applicant", async () => {
    const { options, call } = project();
    writeFileSync(call, "지원금: 412만 원");
    const { template, sources } = options;
    writeFileSync(join(sources, "notes.md"), "어민을 만났다.");
    const workspace = mkdtempSync(join(root, "batch"));
    const filled = async (more: object) => {
      const result = await batch({
        template,
        applicants: dirname(sources),
        workspace,
        writer: "offline",
        pdf: false,
        ...more,
      });
      return documentText(join(result.folder, "sources.hwpx"));
    };
    expect(await filled({ call })).not.toContain("412");
    expect(await filled({})).toContain("412");
  });

  it("supports no claim under check, needs a model to be read, and must exist", async () => {
    const { options, call } = project();
    const offline = await fill({ ...options, writer: "offline", call });
    expect(offline.warnings.map(({ en }) => en).join()).toContain("only a model can read");
    const document = join(root, "claim.hwpx");
    writeFileSync(document, buildForm("hwpx", ["지난해 412곳 선정"]));
    const traced = async (more: object) =>
      (await check({ document, template: options.template, sources: options.sources, pdf: false, ...more })).gates.find(
        ({ id }) => id === "QG12",
      ).status;
    expect([await traced({}), await traced({ call })]).toEqual(["pass", "fail"]);
    await expect(fill({ ...options, call: join(root, "none.pdf") })).rejects.toThrow(/--call takes the file/);
  });
});

describe("the panel", () => {
  it("scores, mends and asks in one reply, and improve works from its gaps and keeps its questions", async () => {
    const { options, call, tasks, task } = project();
    const result = await fill({ ...options, call });
    expect(tasks.at(-1).id).toBe("panel");
    expect(documentText(result.document)).toContain("어민 52명을 면담");
    expect(result.questions.slice(0, 2).map(({ text }) => text.ko)).toEqual([
      "시범 고객은 얼마를 냈나요?",
      "개발은 누가 맡나요?",
    ]);
    expect(readFileSync(result.report, "utf8")).toMatch(
      /모델이 마지막으로.*시장성<\/th><td>70.*지불 의사 없음.*납세증명서/s,
    );

    const again = await improve({ ...options, panel: false });
    expect(task("section-2").input).toContain("지불 의사 없음");
    expect(again.questions[0].text.ko).toBe("시범 고객은 얼마를 냈나요?");
    expect(tasks.filter(({ id }) => id === "panel" || id === "call")).toHaveLength(2);
  });

  it("takes attachments from the form where there is no call, and no weight that the form does not print", async () => {
    const panel = { scores: [{ ...score("시장", "시장", ""), weight: 45 }], attachments: ["견적서 1부", "통장 사본"] };
    const { opinion } = await fill(project({ panel }).options);
    expect(opinion.attachments).toEqual(["견적서 1부"]);
    expect(opinion.scores[0].weight).toBeUndefined();
  });

  it("does not sit on a short form", async () => {
    const { options, task } = project({}, ["1. 팀"]);
    await fill(options);
    expect(task("panel")).toBeUndefined();
  });

  it("is shown the pages, with a private number covered", async () => {
    const facts = { answers: [say("계좌번호", "110-000-123456", "110-000-123456")] };
    let last = { document: "" };
    const picture = async (replies: object) => {
      const { options, task } = project({ panel: {}, ...replies });
      last = await fill({ ...options, pdf: true });
      return task("panel").pages();
    };
    const [[blank], covered] = [await picture({}), await picture({ facts })];
    const [real] = (await pageImages(readFileSync(last.document), { width: 1000 })).value;
    expect([blank, real].map(({ bytes }) => Buffer.compare(bytes, covered[0].bytes) === 0)).toEqual([false, false]);
  }, 60_000);

  it.each([false, true])("is put to a host of the first release only with --call (%s), and takes {}", async (given) => {
    const {
      options: { writer: _, ...options },
      call,
    } = project();
    const asked = new Set<string>();
    let reply = await startAgent({ kind: "fill", options: { ...options, call: given ? call : undefined } });
    while (reply.status === "tasks") {
      const own = { facts: REPLIES.facts, "section-1": asked.has("section-1") ? undefined : REPLIES["section-1"] };
      const answers = reply.tasks.map((id) => [id, own[id] ?? (id.startsWith("section") ? { answers: [] } : {})]);
      for (const id of reply.tasks) asked.add(id);
      reply = await submit({ workspace: options.workspace, answers: JSON.stringify(Object.fromEntries(answers)) });
    }
    expect([reply.status, asked.has("call"), asked.has("panel")]).toEqual(["done", given, given]);
  });
});
