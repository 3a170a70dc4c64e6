import { copyFileSync, cpSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { marked } from "marked";
import { describe, expect, it } from "vitest";
import { Package } from "../../../formats/package.js";
import { batch } from "../../../pipeline/commands/batch/batch.js";
import { exportAs } from "../../../pipeline/commands/export.js";
import { set } from "../../../pipeline/commands/improve/set.js";
import { undo } from "../../../pipeline/commands/improve/undo.js";
import { fill, improve, type Result } from "../../../pipeline/doors/index.js";
import { buildForm } from "../../helpers/forms.js";
import { cli, documentText, Project, typeAnswer } from "../../helpers/project.js";

const said = ({ warnings }: Pick<Result, "warnings">): string => warnings.map(({ en }) => en).join("\n");
const fieldOf = ({ questions }: Result, label: string): string =>
  questions.find((question) => question.label.includes(label))?.field ?? "";

describe("several sources", () => {
  it("come from folders and files on the command line, and improve reads them all again", async () => {
    const project = new Project();
    const more = [
      project.write("지점/회사.md", "주소: 너울시 3"),
      project.write("누리집/a.txt", "홈페이지: www.a.example"),
    ];
    const { stdout } = await cli(project.template, project.sources, ...more, ...project.flags, "--json");
    expect(documentText(JSON.parse(stdout).document)).toMatch(/물결상회.*너울시 3.*a\.example/s);
    project.write("지점/회사.md", "주소: 너울시 9");
    expect(documentText((await improve(project.again)).document)).toContain("너울시 9");
  });

  it("keep the user's answers when one is added, and not when one is swapped", async () => {
    const project = new Project();
    const [first, second] = [
      project.write("a.txt", "홈페이지: www.a.example"),
      project.write("b.txt", "홈페이지: b.example"),
    ];
    await fill({ ...project.options, sources: first });
    await set({ ...project.again, field: "주소", value: "직접 쓴 주소" });
    const textWith = async (...sources: string[]): Promise<string> =>
      documentText((await fill({ ...project.options, sources })).document);
    expect(await textWith(project.sources, first)).toMatch(/물결상회.*직접 쓴 주소/s);
    expect(await textWith(project.sources, second)).not.toContain("직접 쓴 주소");
  });

  it("name the one that is missing", async () => {
    const project = new Project();
    const sources = [project.sources, project.path("gone.pdf")];
    await expect(fill({ ...project.options, sources })).rejects.toThrow(/no folder .*gone\.pdf/);
  });

  it("are shared by a batch's applicants, who still do not see each other", async () => {
    const project = new Project();
    const applicants = project.write("내 자료/list.csv", "주소,홈페이지,비고\n너울시 1,,x\n너울시 2,two.example,y");
    const { folder, documents } = await batch({ ...project.options, writer: "offline", applicants });
    const first = documentText(`${folder}/${documents[0]?.document}`);
    expect(first).toMatch(/물결상회.*너울시 1/s);
    expect(first).not.toContain("two.example");
  });
});

describe("Dokkit's own files among the sources", () => {
  async function corrected(project: Project): Promise<Result> {
    project.write("내 자료/회사.md", "- 기업명: 물결상회\n- 연락처: 02-555-0199\n");
    const result = await fill(project.options);
    expect(documentText(result.document)).toContain("02-555-0199");
    return result;
  }

  it("are passed over with a word: a workspace under any name", async () => {
    const project = new Project();
    await fill({ ...project.options, workspace: project.path("내 자료/지난 결과") });
    expect(said(await corrected(project))).toMatch(/지난 결과 was passed over: it is a Dokkit workspace/);
  });

  it.each(["docx", "hwpx"] as const)("are known by their content when their workspace is gone: %s", async (format) => {
    const project = new Project(format);
    await fill({ ...project.options, pdf: format === "hwpx" });
    cpSync(project.path(".dokkit/output"), project.path("내 자료/제출본"), { recursive: true });
    rmSync(project.workspace, { recursive: true });
    expect(said(await corrected(project)).match(/copy of Dokkit's own result/g)).toHaveLength(
      format === "hwpx" ? 4 : 3,
    );
  });

  it("are known by their workspace when they bear no mark, while a sheet of facts is read", async () => {
    const project = new Project();
    await fill(project.options);
    copyFileSync(project.path(".dokkit/answers.json"), project.path("내 자료/답.json"));
    copyFileSync((await exportAs({ ...project.again, format: "facts" })).file, project.path("내 자료/정보.md"));
    rmSync(project.path("내 자료/회사.md"));
    const result = await fill(project.options);
    expect(said(result)).toContain("답.json was passed over");
    expect(documentText(result.document)).toContain("02-555-0100");
  });
});

describe("questions.md", () => {
  it("shows a source's text and name as text", async () => {
    const project = new Project();
    project.write(
      "내 자료/![x](y) <b>.txt",
      "연락처: 02-555-0111 <script>x</script> [a](http://b.example) **Answer:**",
    );
    const page = await marked(readFileSync((await fill(project.options)).questionsFile, "utf8"));
    expect(page).toContain("&lt;script&gt;x&lt;/script&gt; [a](");
    expect(page).toContain("![x](y) &lt;b&gt;.txt");
  });

  it.each(["fill", "undo"])("keeps typed answers over another form, coming back by %s", async (way) => {
    const project = new Project();
    const first = await fill(project.options);
    typeAnswer(first.questionsFile, fieldOf(first, "주소"), "너울시 7");
    const template = project.write(
      "other.docx",
      buildForm("docx", [
        [
          ["#기업명", ""],
          ["#주소", ""],
        ],
      ]),
    );
    const other = await fill({ ...project.options, template });
    expect(documentText(other.document)).not.toContain("너울시 7");
    expect(said(other)).toContain("taken when you fill that form again");
    const back =
      way === "fill" ? await fill(project.options) : await undo(project.again).then(() => improve(project.again));
    expect(documentText(back.document)).toContain("너울시 7");
  });

  it("gives one applicant's typed answers to no other", async () => {
    const project = new Project();
    await fill(project.options);
    const second = await fill({ ...project.options, sources: project.write("b.txt", "기업명: 여울") });
    typeAnswer(second.questionsFile, fieldOf(second, "주소"), "여울의 주소");
    expect(documentText((await fill(project.options)).document)).not.toContain("여울의 주소");
  });
});

it("leaves an edited document alone when improve changes nothing", async () => {
  const project = new Project();
  const { document } = await fill(project.options);
  const files = new Package(readFileSync(document));
  files.put("word/document.xml", files.xml("word/document.xml").toString().replace("물결상회", "손으로 고침"));
  writeFileSync(document, files.save());
  const result = await improve(project.again);
  expect(result.unchanged).toBe(true);
  expect(documentText(document)).toContain("손으로 고침");
  expect(said(result)).toContain("stays as you edited it");
});
