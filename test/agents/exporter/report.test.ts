import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { changesBetween } from "../../../agents/exporter/changes.js";
import { print } from "../../../agents/exporter/print.js";
import { buildReport as buildBytes, type ReportInput } from "../../../agents/exporter/report/report.js";
import { executablePath, launchChromium } from "../../helpers/browser.js";
import { buildForm } from "../../helpers/forms.js";
import { analysisOf, answer } from "./samples.js";

const buildReport = async (given: ReportInput): Promise<string> => String(await buildBytes(given));

const MARKUP = `<img src=x onerror="document.title='run'"><script>document.title='run'</script>&amp;"`;

const analysis = analysisOf(
  { name: "상호", phone: "전화", plan: "계획" },
  { removals: [{ kind: "guide", blocks: [], text: "※ 안내 문구" }] },
);
const plan = (markdown: string) => answer("plan", { kind: "section", markdown }, { confidence: "low" });
const name = answer("name", "가온물산", {
  evidence: [{ source: "memo.md", place: "line 3", quote: "상호: 가온물산" }],
});
const answers = [name, plan("- 펌프를 **내년에** 수출한다")];
const input: ReportInput = {
  language: "ko",
  documentName: "plan.hwpx",
  writer: "offline",
  revision: 2,
  analysis,
  answers,
  questions: [{ field: "phone", text: { ko: "전화번호는?", en: "Which phone?" } }],
  figures: [],
  gates: [
    { id: "QG1", status: "pass", detail: { ko: "충분함", en: "Long enough" } },
    { id: "QG8", status: "fail", detail: { ko: "그림 부족", en: "Too few pictures" } },
  ],
  warnings: [],
  changes: changesBetween(
    analysis,
    { answers: [name, plan("- 펌프를 올해 수출한다")], figures: [] },
    { answers, figures: [] },
  ),
};

it("is in the user's language, whatever the form's", async () => {
  const report = await buildReport({ ...input, language: "en" });
  for (const text of ['lang="en"', "Open questions", "Which phone?", "Too few pictures"])
    expect(report).toContain(text);
  expect(report).not.toContain("전화번호는?");
});

it("still lists the answers, and says why there are no pages, without a PDF or with a damaged one", async () => {
  const damaged = { pdf: Buffer.from("%PDF"), pages: ["a", "b"] };
  expect(await buildReport({ ...input, language: "en" })).toMatch(/no PDF was made.*가온물산/s);
  expect(await buildReport({ ...input, language: "en", printed: damaged })).toMatch(/could not be drawn.*가온물산/s);
});

describe.skipIf(!executablePath)("in Chromium (skipped where it is neither on PATH nor at CHROMIUM_PATH)", () => {
  let browser: Browser;
  let page: Page;
  let report: string;
  const requests: string[] = [];

  beforeAll(async () => {
    const printed = (await print(buildForm("hwpx", [[["#상호", "가온물산"]], "\f계획", "◦ 펌프를 내년에 수출한다"])))
      .value;
    report = await buildReport({ ...input, printed });
    browser = await launchChromium();
    page = await browser.newPage({ viewport: { width: 1280, height: 800 }, offline: true });
    page.on("request", (request) => void (request.url().startsWith("data:") || requests.push(request.url())));
  });
  afterAll(() => browser?.close());

  it("opens with the questions and the failed gates, and loads nothing", async () => {
    await page.setContent(report);
    expect(await page.locator("section").evaluateAll((all) => all.map(({ id }) => id))).toEqual([
      "questions",
      "changes",
      "gates",
      "answers",
      "removed",
    ]);
    expect(await page.locator("nav b").allInnerTexts()).toEqual(["1", "1", "1", "2"]);
    expect([await page.getByText("그림 부족").isVisible(), await page.getByText("충분함").isVisible()]).toEqual([
      true,
      false,
    ]);
    expect(requests).toEqual([]);
  });

  it("shows each page with its answers and quotes beside it", async () => {
    await page.setContent(report);
    expect(await page.locator("img").evaluateAll((all) => all.map((image) => image.naturalHeight > 1000))).toEqual([
      true,
      true,
    ]);
    expect(await page.locator("#page-1 .card").innerText()).toMatch(
      /상호.*확신 높음.*상호: 가온물산.*memo\.md · line 3/s,
    );
    expect(await page.locator("#page-2 .card").innerText()).toMatch(/계획.*확신 낮음/s);
    const [picture, card] = [
      await page.locator("#page-1 img").boundingBox(),
      await page.locator("#page-1 .card").boundingBox(),
    ];
    expect(card?.x).toBeGreaterThan((picture?.x ?? 0) + (picture?.width ?? 0));
  });

  it("unfolds the changed words and the removed guide on a click", async () => {
    await page.setContent(report);
    await page.click("#changes summary");
    await page.click("#removed summary");
    expect([await page.innerText("del"), await page.innerText("ins")]).toEqual(["올해", "내년에"]);
    expect(await page.getByText("※ 안내 문구").isVisible()).toBe(true);
  });

  it("shows markup from any source as text, on a phone's width too", async () => {
    const message = { ko: MARKUP, en: MARKUP };
    const evidence = [{ source: MARKUP, place: MARKUP, quote: MARKUP }];
    const hostile = analysisOf(
      { name: MARKUP, plan: MARKUP },
      { title: MARKUP, doubts: [{ block: "", text: MARKUP }] },
    );
    const filled = {
      answers: [answer("name", MARKUP, { evidence }), plan(`**${MARKUP}**\n| ${MARKUP} |`)],
      figures: [],
    };
    await page.setViewportSize({ width: 375, height: 700 });
    await page.setContent(
      await buildReport({
        ...input,
        ...filled,
        analysis: hostile,
        documentName: MARKUP,
        questions: [{ field: MARKUP, text: message }],
        warnings: [message],
        figures: [{ field: "plan", id: "f", caption: MARKUP, origin: "drawn", evidence }],
        dropped: [{ field: "plan", text: MARKUP }],
        changes: changesBetween(hostile, { answers: [], figures: [] }, filled),
      }),
    );
    expect(await page.locator("img, script").count()).toBe(0);
    expect([await page.innerText("h1"), await page.innerText(".value")]).toEqual([MARKUP, MARKUP]);
    expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(375);
  });
});
