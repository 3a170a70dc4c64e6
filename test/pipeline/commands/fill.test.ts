import { cpSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { set } from "../../../pipeline/commands/improve/set.js";
import { undo } from "../../../pipeline/commands/improve/undo.js";
import { type Analysis, fill, type Writer } from "../../../pipeline/doors/index.js";
import { buildForm, FORMATS } from "../../helpers/forms.js";
import { documentText, FACTS, Project, SHORT_FORM, spyWriter } from "../../helpers/project.js";

function correct(project: Project, change: (analysis: Analysis) => void): void {
  const analysis = JSON.parse(project.read(".dokkit/analysis.json"));
  change(analysis);
  project.write(".dokkit/analysis.json", JSON.stringify(analysis));
}

describe("fill", () => {
  it.each(FORMATS)("fills a %s, leaves each phase's result, and does not touch the template", async (format) => {
    const project = new Project(format);
    const result = await fill(project.options);
    expect(result.document).toBe(project.path(`.dokkit/output/신청 서식.${format}`));
    expect(documentText(result.document)).toContain("물결상회");
    const left = [
      "state.json",
      "sources/회사.md.md",
      "analysis.json",
      "answers.json",
      "images/manifest.json",
      "output/report.html",
    ];
    expect(left.filter((name) => !existsSync(project.path(`.dokkit/${name}`)))).toEqual([]);
    const part = format === "docx" ? "word/document.xml" : "Contents/section0.xml";
    expect(project.read(`.dokkit/template_work/${part}`)).toContain("물결상회");
    expect(readFileSync(project.template).equals(buildForm(format, SHORT_FORM))).toBe(true);
  });

  it("asks for what the sources lack, and leaves the signature to the user", async () => {
    const { questions, reserved } = await fill(new Project().options);
    const asked = questions.map(({ field }) => field);
    expect(asked).toEqual(expect.arrayContaining(["주소", "홈페이지"]));
    expect(asked).not.toContain("기업명");
    expect(reserved.map(({ reason }) => reason)).toEqual(["signature"]);
    expect(asked).not.toContain(reserved[0]?.field);
  });

  it("asks no writer and gives the same bytes when nothing changed", async () => {
    const project = new Project();
    const writer = await spyWriter();
    const bytes = readFileSync((await fill({ ...project.options, writer })).document);
    const asked = writer.requests.length;
    const again = await fill({ ...project.options, writer });
    expect([again.unchanged, again.revision, writer.requests.length]).toEqual([true, 1, asked]);
    expect(readFileSync(again.document).equals(bytes)).toBe(true);
    await fill({ ...project.options, writer, fresh: true });
    expect(writer.requests.length).toBeGreaterThan(asked);
  });

  it("follows a changed source, forgets a removed one, and keeps the user's answer", async () => {
    const project = new Project();
    project.write("내 자료/위치.md", "- 주소: 강릉시 바닷길 7");
    await fill(project.options);
    await set({ ...project.again, field: "기업명", value: "내가 쓴 이름" });
    project.write("내 자료/회사.md", FACTS.replace("0100", "0199"));
    rmSync(project.path("내 자료/위치.md"));
    const text = documentText((await fill(project.options)).document);
    expect(text).toMatch(/내가 쓴 이름[\s\S]*02-555-0199/);
    expect(text).not.toContain("바닷길");
    expect(readdirSync(project.path(".dokkit/sources"))).toEqual(["회사.md.json", "회사.md.md"]);
  });

  it("does not read the form or its own workspace as sources", async () => {
    const project = new Project();
    const options = { ...project.options, sources: project.root, workspace: project.path("work") };
    await fill(options);
    expect((await fill(options)).unchanged).toBe(true);
    expect(readdirSync(project.path("work/sources"))).toHaveLength(2);
  });

  it("keeps a plugged-in writer off fields that it was not asked for", async () => {
    const writer: Writer = {
      name: "eager",
      write: async ({ analysis }) => ({
        answers: analysis.fields
          .filter(({ reserved }) => reserved)
          .map(({ id }) => ({
            kind: "value",
            field: id,
            text: "물결상회",
            author: "eager",
            confidence: "high",
            evidence: [],
          })),
        questions: [],
        figures: [],
        warnings: [],
      }),
    };
    const result = await fill({ ...new Project().options, writer });
    expect(result.reserved).toHaveLength(1);
    expect(documentText(result.document)).not.toContain("물결상회");
  });
});

describe("analysis.json", () => {
  it("keeps the user's correction through reruns, even fresh ones, until the file is deleted", async () => {
    const project = new Project();
    await fill(project.options);
    correct(project, (analysis) => {
      analysis.fields = analysis.fields.filter(({ id }) => id !== "연락처");
    });
    expect(documentText((await fill(project.options)).document)).not.toContain("02-555");
    expect(documentText((await fill({ ...project.options, fresh: true })).document)).not.toContain("02-555");
    rmSync(project.path(".dokkit/analysis.json"));
    expect(documentText((await fill(project.options)).document)).toContain("02-555");
  });

  it.each<[string, object, RegExp]>([
    ["a key of the wrong type", { label: 7 }, /\/fields\/0\/label must be string/],
    ["a place that the form lacks", { slots: [{ kind: "cell", cell: "c999", blank: "" }] }, /c999/],
    ["an id that is taken", { id: "연락처" }, /two fields have the id 연락처/],
  ])("refuses %s, and leaves the file for the user to mend", async (_, change, message) => {
    const project = new Project();
    await fill(project.options);
    correct(project, ({ fields }) => Object.assign(fields[0] ?? {}, change));
    const typed = project.read(".dokkit/analysis.json");
    await expect(fill(project.options)).rejects.toThrow(message);
    expect(project.read(".dokkit/analysis.json")).toBe(typed);
  });

  it("is reviewed once by a writer that can", async () => {
    const project = new Project();
    let reviews = 0;
    const writer = Object.assign(await spyWriter(), {
      reviewAnalysis: async (_: unknown, analysis: Analysis) => ({
        value: { ...analysis, title: `review ${++reviews}` },
        warnings: [],
      }),
    });
    await fill({ ...project.options, writer });
    await fill({ ...project.options, writer });
    expect(JSON.parse(project.read(".dokkit/analysis.json")).title).toBe("review 1");
  });
});

describe("nothing is lost", () => {
  it("keeps an output that the user edited, and says where", async () => {
    const project = new Project();
    const { document } = await fill(project.options);
    writeFileSync(document, buildForm("docx", ["손으로 고친 문서"]));
    const { warnings } = await fill(project.options);
    const kept = /kept at (.*\.docx)/.exec(warnings.map(({ en }) => en).join())?.[1] ?? "";
    expect(documentText(kept)).toBe("손으로 고친 문서");
    expect(documentText(document)).toContain("물결상회");
  });

  it("keeps the earlier result when another form is filled, and the user's answers on the way back", async () => {
    const project = new Project();
    await fill(project.options);
    const first = await set({ ...project.again, field: "주소", value: "첫 서식의 주소" });
    const template = project.write(
      "other/신청 서식.docx",
      buildForm("docx", ["**다른 서식**", ...SHORT_FORM.slice(1)]),
    );
    const second = await fill({ ...project.options, template });
    expect(documentText(second.document)).not.toContain("첫 서식의 주소");
    expect(second.warnings.map(({ en }) => en).join()).toContain("revision-2");
    expect(documentText(project.path(".dokkit/kept/revision-2/신청 서식.docx"))).toContain("첫 서식의 주소");
    await fill(project.options);
    expect(documentText(first.document)).toContain("첫 서식의 주소");
    expect(documentText((await undo(project.again)).document)).toContain("다른 서식");
  });

  it("carries the user's answers to a moved source folder, but not to another applicant's", async () => {
    const project = new Project();
    await fill(project.options);
    await set({ ...project.again, field: "주소", value: "우리 주소" });
    renameSync(project.sources, project.path("moved"));
    expect(documentText((await fill({ ...project.options, sources: project.path("moved") })).document)).toContain(
      "우리 주소",
    );
    cpSync(project.path("moved"), project.path("theirs"), { recursive: true });
    project.write("theirs/회사.md", "- 기업명: 남의가게");
    expect(documentText((await fill({ ...project.options, sources: project.path("theirs") })).document)).not.toContain(
      "우리 주소",
    );
  });

  it("refuses its own output as a template", async () => {
    const project = new Project();
    const { document } = await fill(project.options);
    await expect(fill({ ...project.options, template: document })).rejects.toMatchObject({ code: "usage" });
  });
});
