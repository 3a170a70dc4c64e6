import { existsSync } from "node:fs";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { localeLanguage } from "../../../../pipeline/context/options.js";
import { Terminal } from "../../../../pipeline/doors/cli/terminal.js";
import { buildForm } from "../../../helpers/forms.js";
import { cli, Project } from "../../../helpers/project.js";

describe("the command", () => {
  it("prints six phases on stderr and a summary on stdout", async () => {
    const { template, sources, flags } = new Project();
    const { code, stdout, stderr } = await cli(template, sources, ...flags);
    expect(code).toBe(0);
    expect(stderr.match(/^Phase \d\/6/gm)?.join("")).toBe("Phase 1/6Phase 2/6Phase 3/6Phase 4/6Phase 5/6Phase 6/6");
    expect(stderr).toContain("only copies");
    expect(stdout).toMatch(
      /^Document .*\.docx\n[\s\S]*Filled +2 of[\s\S]*Gates[\s\S]*Questions[\s\S]*Next .*dokkit improve/,
    );
  });

  it("prints one JSON object, with messages in the chosen language", async () => {
    const { template, sources, flags } = new Project();
    const result = JSON.parse((await cli("fill", template, sources, ...flags.slice(0, -1), "ko", "--json")).stdout);
    expect(result).toMatchObject({ pdf: null, writer: "offline", warnings: [] });
    expect(existsSync(result.document)).toBe(true);
    expect(result.gates).toHaveLength(17);
    expect(result.gates[0]).toEqual({ id: "QG1", status: "not-applicable", detail: expect.stringMatching(/[가-힣]/) });
    expect(result.questions[0].text).toMatch(/까요|나요/);
  });

  it.each([
    ["en", /Usage: +dokkit <template> <sources>[\s\S]*Example:/],
    ["ko", /사용법: +dokkit <template> <sources>[\s\S]*예:/],
  ])("answers a missing argument with usage and an example in %s", async (language, usage) => {
    expect(await cli("form.hwp", "--lang", language)).toEqual({
      code: 2,
      stdout: "",
      stderr: expect.stringMatching(usage),
    });
  });

  it("shows the usage of the command that was misused, wherever the flags stand", async () => {
    expect((await cli("--lang", "en", "set", "name")).stderr).toContain("dokkit set <field> <value>");
  });

  it("reports unusable input with exit code 2, also as JSON, and makes no workspace", async () => {
    const project = new Project();
    const { code, stdout } = await cli(project.path("none.docx"), project.sources, ...project.flags, "--json");
    expect([code, JSON.parse(stdout).error.code]).toEqual([2, "template"]);
    expect((await cli(project.template, project.path("none"), ...project.flags)).code).toBe(2);
    expect(await cli("improve", ...project.flags)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining("dokkit <template> <sources>"),
    });
    expect(existsSync(project.workspace)).toBe(false);
  });

  it("exits with 1 for a failed gate only under --strict", async () => {
    const { template, sources, flags } = new Project();
    await cli(template, sources, ...flags);
    expect((await cli("set", "주소", "XXXXX", ...flags)).code).toBe(0);
    expect((await cli(template, sources, ...flags, "--strict")).code).toBe(1);
  });

  it("checks any document, and exits with 1 when a gate fails", async () => {
    const project = new Project();
    const blank = project.write("blank.docx", buildForm("docx", [[["#기간", "00.00 ~ 00.00"]]]));
    expect(await cli("check", blank, ...project.flags)).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/QG3 +FAIL/),
    });
  });

  it("fails a check on an empty place only with --complete", async () => {
    const project = new Project();
    const [blank, filled] = ["", "가온"].map((name, at) =>
      project.write(
        `${at}.docx`,
        buildForm("docx", [
          [
            ["#상호", name],
            ["#팩스", ""],
          ],
        ]),
      ),
    );
    const code = async (...more: string[]) =>
      (await cli("check", filled, "--template", blank, ...project.flags, ...more)).code;
    expect([await code(), await code("--complete")]).toEqual([0, 1]);
  });

  it("lists a form's fields, and a workspace's revisions", async () => {
    const { template, sources, flags } = new Project();
    expect((await cli("analyze", template, ...flags)).stdout).toMatch(/choice .*기업 형태.*개인사업자 \/ 법인사업자/);
    await cli(template, sources, ...flags);
    await cli("set", "주소", "어딘가", ...flags);
    expect((await cli("status", ...flags)).stdout).toMatch(/- 2 .* set[\s\S]*- 1 .* fill/);
  });

  it("writes the document without LibreOffice, and doctor says how to get it without showing a key", async () => {
    const project = new Project();
    onTestFinished(() => void vi.unstubAllEnvs());
    vi.stubEnv("DOKKIT_LIBREOFFICE", project.path("none"));
    vi.stubEnv("GEMINI_API_KEY", "not-to-be-shown");
    const filled = await cli(project.template, project.sources, ...project.flags.filter((flag) => flag !== "--no-pdf"));
    expect(filled).toMatchObject({ code: 0, stderr: expect.stringContaining("No PDF was made") });
    const { code, stdout } = await cli("doctor", "--lang", "en");
    expect(code).toBe(0);
    expect(stdout).toMatch(/absent +LibreOffice .*DOKKIT_LIBREOFFICE[\s\S]*ok +GEMINI_API_KEY/);
    expect(stdout).not.toContain("not-to-be-shown");
  });

  it("takes its language from the locale", () => {
    expect([localeLanguage({ LANG: "ko_KR.UTF-8" }), localeLanguage({ LC_ALL: "C", LANG: "ko_KR" })]).toEqual([
      "ko",
      "en",
    ]);
  });
});

describe("progress", () => {
  function shown(isTTY: boolean): string {
    let text = "";
    const terminal = new Terminal({ isTTY, write: (more: string) => (text += more) }, "en");
    for (let done = 1; done <= 200; done++) terminal.progress({ type: "step", done, total: 200 });
    terminal.line({ en: "a\u001b[2Jname", ko: "" });
    return text;
  }

  it("redraws one line on a terminal", () => {
    expect(shown(true)).toContain("] 137/200\r");
    expect(shown(true).split("\n")).toHaveLength(2);
  });

  it("writes ten plain lines to a pipe, and no escape from a file's name", () => {
    expect(shown(false)).toMatch(/^( {2}\d+\/200\n){10}a \[2Jname\n$/);
  });
});
