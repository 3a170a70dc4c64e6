import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it } from "vitest";
import { analyze } from "../../../agents/analyzer/analyze.js";
import { createGrounding } from "../../../agents/evidence/ground.js";
import { createModelWriter } from "../../../agents/filler/model/create.js";
import { offlineWriter } from "../../../agents/filler/offline/writer.js";
import { sourceToMarkdown } from "../../../agents/ingestor/markdown.js";
import { prepare } from "../../../agents/ingestor/prepare.js";
import { openDocument, toEditable } from "../../../formats/open.js";
import { textOf } from "../../../formats/walk.js";
import { fill } from "../../../pipeline/commands/fill.js";
import { buildForm } from "../../helpers/forms.js";
import { modelSays, startLoopback } from "../../helpers/loopback.js";
import { hasShared, shared } from "../../helpers/shared.js";
import { NOTES } from "../../helpers/writing.js";

/** Ten each: plain inventions, near misses, true digits with a wrong unit or scale, dates, and other spellings. */
const PLANTED = [
  ["73%", "310곳", "9억 원", "2,700명", "17건", "3.2배", "48개월", "640톤", "11개국", "1위"],
  ["4,300억 원", "8.6%", "38곳", "53명", "13만 원", "7개월", "7,310,000원", "24,560,000원", "1,270백만 원", "$87,000"],
  ["4,200만 원", "85%", "37%", "52곳", "12억 원", "6년", "84억 원", "86,000원", "450,000명", "8.5배"],
  [
    "2023년",
    "2024년 4월",
    "2024년 3월 15일",
    "2027년 하반기",
    "2029년",
    "25.11",
    "2026-07-14",
    "’30년",
    "2028년 2분기",
    "9월 1일",
  ],
  [
    "4천3백억 원",
    "오십억 원",
    "스무 곳",
    "약 5천억 원",
    "1.5 million",
    "forty farms",
    "$2.4M",
    "IP69",
    "010-0000-7343",
    "99만 원(12만 원 × 12개월)",
  ],
].flat();

it("lets none of 50 false figures from a model that insists on them into the document, and reports them", async () => {
  const folder = mkdtempSync(join(tmpdir(), "dokkit-"));
  const [template, sources] = [join(folder, "form.docx"), join(folder, "sources")];
  writeFileSync(template, buildForm("docx", ["사업계획서", "**1. 시장 현황**", "⟦※ 시장 현황을 기재⟧", "◦", ""]));
  mkdirSync(sources);
  for (const [at, source] of NOTES.entries()) writeFileSync(join(sources, `${at}.md`), sourceToMarkdown(source));
  const [field] = analyze(openDocument(readFileSync(template))).fields;
  const shapes = [
    (claim: string) => `- 거짓 ${claim} 달성`,
    (claim: string) => `\n| 항목 | 값 |\n|---|---|\n| 거짓 | ${claim} |\n`,
    (claim: string) => `\n거짓 **${claim}** 수준이다.\n`,
  ];
  const text = ["- 시장 규모 4천2백억 원", ...PLANTED.map((claim, at) => shapes[at % 3](claim))].join("\n");
  const reply = { answers: [{ field: field?.id, text, quotes: ["양식 장비 시장은 4,200억 원"] }] };
  const server = await startLoopback((request) =>
    modelSays(request, request.body.includes("corrections") ? {} : reply),
  );
  const writer = await createModelWriter("gemini", { env: server.env });

  const result = await fill({ template, sources, writer, workspace: join(folder, "w"), pdf: false, images: false });
  const written = textOf(openDocument(readFileSync(result.document)).body);
  await server.close();
  rmSync(folder, { recursive: true });
  expect(new Set(PLANTED).size).toBe(50);
  expect(written).toContain("4천2백억 원");
  expect(PLANTED.filter((claim) => written.includes(claim))).toEqual([]);
  expect(written).not.toContain("거짓");
  expect(result.warnings.map(({ en }) => en).join()).toContain('left out "73%"');
});

it.skipIf(!hasShared)(
  "flags nothing that the offline writer copies in the shared cases (needs ../shared)",
  async () => {
    const flagged: string[] = [];
    let checked = 0;
    for (const name of readdirSync(`${shared}/cases`).filter((one) => !one.endsWith(".md"))) {
      const { form } = JSON.parse(readFileSync(`${shared}/cases/${name}/key.json`, "utf8"));
      const analysis = analyze(openDocument(await toEditable(readFileSync(`${shared}/forms/${form}`))));
      const { value: sources } = await prepare(`${shared}/cases/${name}/sources`, { exclude: [] });
      const fields = analysis.fields.filter(({ reserved, kind }) => !reserved && kind !== "image");
      const { answers } = await offlineWriter.write({ analysis, sources, fields, answers: [] });
      const { ground, untraced } = createGrounding(sources, analysis);
      checked += answers.length;
      flagged.push(...answers.flatMap((answer) => ground(answer).dropped).map((claim) => `${name}: ${claim}`));
      flagged.push(
        ...sources.flatMap((source) => untraced(sourceToMarkdown(source))).map((claim) => `${name} itself: ${claim}`),
      );
      const lost = answers.filter((answer) => ground(answer).answer?.evidence.length !== answer.evidence.length);
      flagged.push(...lost.map(({ evidence }) => `${name} quote: ${JSON.stringify(evidence).slice(0, 200)}`));
    }
    expect(flagged).toEqual([]);
    expect(checked).toBeGreaterThan(100);
  },
);
