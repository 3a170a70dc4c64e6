import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import sharp from "sharp";
import { afterAll, describe, expect, it } from "vitest";
import { openDocument } from "../../../../formats/open.js";
import { textOf } from "../../../../formats/walk.js";
import type { FillOptions } from "../../../../pipeline/context/options.js";
import { brief, installSkill, pages, startAgent, submit } from "../../../../pipeline/doors/host/index.js";
import { buildForm } from "../../../helpers/forms.js";

const root = mkdtempSync(join(tmpdir(), "dokkit 호스트 "));
afterAll(() => rmSync(root, { recursive: true }));

const section = (title: string) => [`**${title}**`, "⟦※ 구체적으로 기재⟧", "◦", "-", ""];
const say = (field: string, text: string, quote = "어민 52명을 만났다") => ({
  answers: [{ field, text, quotes: [quote] }],
});
const MARKET = say("시장-현황", "- 어민 52명 면담");
const TEAM = say("팀-구성", "- 대표는 양식 경력 11년", "양식 경력 11년");

function job(more: Partial<FillOptions> = {}, notes = "", extra: string[] = []) {
  const folder = mkdtempSync(join(root, "job"));
  const [template, sources, workspace] = ["form.hwpx", "sources", "w"].map((name) => join(folder, name));
  writeFileSync(
    template,
    buildForm("hwpx", [
      "사업계획서",
      [["#계좌번호", ""]],
      ...section("1. 시장 현황"),
      ...section("2. 팀 구성"),
      ...extra,
    ]),
  );
  mkdirSync(sources);
  writeFileSync(
    join(sources, "notes.md"),
    `계좌번호: 110-000-123456\n\n어민 52명을 만났다. 대표는 양식 경력 11년이다.\n\n${notes}`,
  );
  const start = () =>
    startAgent({ kind: "fill", options: { template, sources, workspace, pdf: false, images: false, ...more } });
  const send = (replies: object) => submit({ workspace, answers: JSON.stringify(replies) });
  const toSections = async () => {
    await start();
    await send({ analysis: {} });
    return send({ facts: say("계좌번호", "[[ACCOUNT-1]]", "[[ACCOUNT-1]]") });
  };
  return { sources, workspace, start, send, toSections };
}

const textAt = (path = "") => textOf(openDocument(readFileSync(path)).body);

describe("the brief and submit loop", () => {
  it("goes from the analysis through the facts and sections to a document, and sends back what is untraced", async () => {
    const { workspace, start, send } = job();
    expect(await start()).toMatchObject({ status: "tasks", tasks: ["analysis"] });
    const facts = await send({ analysis: {} });
    expect(facts.text).toMatch(/계좌번호: \[\[ACCOUNT-1]].*Task facts/s);

    const sections = await send({ facts: say("계좌번호", "[[ACCOUNT-1]]", "[[ACCOUNT-1]]") });
    expect(sections.tasks).toEqual(["section-1", "section-2"]);
    expect(sections.text).not.toContain("양식 경력 11년");
    expect((await brief({ workspace, task: "section-2" })).text).toMatch(/Reply schema.*양식 경력 11년.*"length"/s);

    const mend = await send({ "section-1": say("시장-현황", "- 어민 520명 면담"), "section-2": TEAM });
    expect(mend).toMatchObject({ status: "mend", tasks: ["section-1"], text: expect.stringContaining('"520명"') });
    const done = await send({ "section-1": MARKET, "section-2": TEAM });
    expect(done.status).toBe("done");
    expect(textAt(done.result?.document)).toMatch(/110-000-123456.*어민 52명 면담.*경력 11년/s);
    expect(readFileSync(join(workspace, "agent", "state.json"), "utf8")).not.toContain("123456");
  });

  it("takes sections that are submitted side by side, and then improves only what is meant", async () => {
    const { workspace, send, toSections } = job();
    await toSections();
    const replies = await Promise.all([send({ "section-1": MARKET }), send({ "section-2": TEAM })]);
    expect(replies.map(({ status }) => status).sort()).toEqual(["done", "tasks"]);

    const options = { workspace, pdf: false, instruction: "시장 이야기를 더 딱딱한 말투로" };
    expect((await startAgent({ kind: "improve", options })).tasks).toEqual(["route"]);
    expect((await send({ route: { fields: ["시장-현황"] } })).text).toMatch(/딱딱한 말투.*어민 52명 면담/s);
    const done = await send({ "section-1": say("시장-현황", "- 어민 52명 대상 조사 실시") });
    expect(textAt(done.result?.document)).toMatch(/조사 실시.*경력 11년/s);
  });

  it("leaves out a claim that the host insists on, so that the loop ends", async () => {
    const { send, toSections } = job();
    await toSections();
    const replies = { "section-1": say("시장-현황", "- 어민 52명 면담\n- 만족도 97%"), "section-2": TEAM };
    await send(replies);
    expect((await send(replies)).text).toContain("Next time");
    const { result } = await send(replies);
    expect(textAt(result?.document)).toMatch(/면담\n(?!.*97)/s);
    expect(result?.warnings.map(({ en }) => en).join()).toContain("97%");
  });

  it("hands out a failed gate as a task", async () => {
    const notes = ["갯벌", "먼바다", "강어귀", "섬마을", "가두리", "육상"]
      .map(
        (place, at) =>
          `${place} 양식장은 ${"가나다라마바"[at].repeat(3)}철마다 ${place} 물의 산소가 모자라서 ${place} 물고기를 잃는 일이 잦다고 ${place} 어민들이 말했다.`,
      )
      .join("\n\n");
    const { send, toSections } = job({ thresholds: { sectionCharacters: 100 } }, notes, section("3. 성장 전략"));
    await toSections();
    const gate = await send({ "section-1": MARKET, "section-2": TEAM, "section-3": { answers: [] } });
    expect(gate).toMatchObject({ status: "tasks", text: expect.stringMatching(/"change":".*thin/) });
    const done = await send(Object.fromEntries(gate.tasks.map((id) => [id, { answers: [] }])));
    expect(done.result?.gates).toContainEqual(expect.objectContaining({ id: "QG2", status: "fail" }));
  });

  it("hands out all scans at once, and takes their text as sources", async () => {
    const { sources, start, send } = job();
    const print = Array.from(
      { length: 20 },
      (_, line) => `<path d="M50 ${60 + line * 30}H750" stroke="#000" stroke-width="8" stroke-dasharray="6"/>`,
    );
    for (const [at, paper] of ["#fff", "#eee"].entries()) {
      const page = `<svg width="800" height="800"><rect width="800" height="800" fill="${paper}"/>${print.join("")}</svg>`;
      await sharp(Buffer.from(page)).toFile(join(sources, `scan${at}.png`));
    }
    const { tasks, text } = await start();
    expect(tasks).toHaveLength(2);
    expect(existsSync(/Look at it here: (.*)/.exec(text)?.[1] ?? "")).toBe(true);
    await send({ [tasks[0]]: { markdown: "허가 번호: 가-77" }, [tasks[1]]: { markdown: "" } });
    expect((await send({ analysis: {} })).text).toContain("허가 번호: 가-77");
  });

  it("says what is wrong with a call out of turn", async () => {
    const { workspace, start, send } = job();
    await expect(brief({ workspace })).rejects.toThrow("--writer agent");
    await start();
    await expect(submit({ workspace, answers: "{oops" })).rejects.toThrow("not a JSON object");
    await expect(send({ answers: [] })).rejects.toThrow("Open: analysis");
    expect((await send({ analysis: { drop: "x" } })).text).toContain("/drop must be array");
  });
});

describe("installing the skill", () => {
  it("writes the skill and four agents with a command that works from any folder", async () => {
    const cwd = mkdtempSync(join(root, "project"));
    const { value } = await installSkill({ cwd });
    const skill = readFileSync(join(cwd, ".claude/skills/dokkit/SKILL.md"), "utf8");
    expect(skill).toMatch(
      /^---\nname: dokkit\ndescription: .*사업계획서.*\nargument-hint: .*\nallowed-tools: 'Bash\(node ".*bin\.js" \*\)/,
    );
    const agents = value.filter((path) => /dokkit-\w+\.md$/.test(path)).map((path) => readFileSync(path, "utf8"));
    expect(agents.filter((text) => /run `node ".*bin\.js"`/.test(text))).toHaveLength(4);
  });

  it("overwrites no file that the user changed", async () => {
    const cwd = mkdtempSync(join(root, "project"));
    const [path] = (await installSkill({ cwd })).value;
    writeFileSync(path, "mine");
    const { warnings } = await installSkill({ cwd });
    expect([readFileSync(path, "utf8"), warnings.length]).toEqual(["mine", 1]);
  });
});

describe("pictures of later pages", () => {
  it("says where they stop, and shows the rest of the form and then of the result", async () => {
    const more = Array.from({ length: 26 }, (_, index) => `\f붙임 ${index + 1}`);
    const { workspace, start, send } = job({ pdf: true }, "", more);
    const names = async (range) => (await pages({ workspace, range })).pictures.map((path) => basename(path));
    expect((await start()).text).toContain(
      "stop at page 24 of 27. For the others, run `dokkit pages 25-27 --workspace",
    );
    expect(await names("25-40")).toEqual(["page-25.png", "page-26.png", "page-27.png"]);

    const done = await send({ analysis: { lines: ["c2 {계좌번호=[[ACCOUNT-1]]}"] } });
    expect(done.text).toMatch(/Look at the result.*stop at page 24 of 27/s);
    const [first] = (await pages({ workspace, range: "1" })).pictures;
    expect(readFileSync(first)).toEqual(readFileSync(done.pictures[0]));
    await expect(names("28")).rejects.toThrow(/no picture for pages 28/);
    await expect(names("9-3")).rejects.toThrow(/no range of pages/);
  });
});
