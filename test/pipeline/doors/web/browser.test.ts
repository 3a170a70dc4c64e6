import { readdirSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Browser, Page } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { findLibreOffice } from "../../../../formats/libreoffice.js";
import { set } from "../../../../pipeline/commands/improve/set.js";
import { status } from "../../../../pipeline/commands/status.js";
import { executablePath, launchChromium } from "../../../helpers/browser.js";
import { documentText, Project, SHORT_FORM } from "../../../helpers/project.js";
import { serve } from "./serving.js";

const MARKUP = "<img src=x onerror=document.title=1>";

let browser: Browser;

/** Also fails the test on a script error, a breach of the page's policy, or a request to anywhere else. */
async function open(project: Project, locale: string): Promise<Page> {
  const { url } = await serve(project);
  const page = await browser.newPage({ locale, viewport: { width: 1280, height: 720 } });
  page.setDefaultTimeout(150_000);
  const faults: string[] = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => void (/Security Policy|Trusted/.test(message.text()) && faults.push(message.text())));
  page.on("request", (sent) => void (sent.url().startsWith(url) || faults.push(sent.url())));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(url);
  return page;
}

/** As the system's file manager drops them. */
async function drop(page: Page, ...files: string[]): Promise<void> {
  await page.waitForSelector(".drop");
  const session = await page.context().newCDPSession(page);
  const data = { items: [], files, dragOperationsMask: 1 };
  for (const type of ["dragEnter", "dragOver", "drop"] as const)
    await session.send("Input.dispatchDragEvent", { type, x: 400, y: 300, data });
  await page.waitForSelector(".file.form");
}

async function settled(page: Page): Promise<void> {
  await page.waitForSelector('body:has(.status .icon) .sheets[aria-busy="false"]');
}

async function type(page: Page, text: string): Promise<void> {
  await page.keyboard.insertText(text);
  await page.keyboard.press("Enter");
}

async function downloaded(page: Page, project: Project, button: string, what: string): Promise<string> {
  await page.getByRole("button", { name: button }).click();
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(`.menu .${what}`)]);
  const path = project.path(`downloads/${file.suggestedFilename()}`);
  await file.saveAs(path);
  return path;
}

describe.skipIf(!executablePath)("the workbench in Chromium", { timeout: 400_000 }, () => {
  beforeAll(async () => {
    browser = await launchChromium();
  });
  afterAll(() => browser?.close());

  test.for([
    ["hwpx", "ko-KR", "양식 채우기", "내려받기"],
    ["docx", "en-US", "Fill the form", "Download"],
  ])(
    "goes from a dropped folder to a downloaded %s with the user's changes",
    async ([format, locale, go, get], { skip }) => {
      if (format === "docx" && !findLibreOffice()) skip();
      const project = new Project();
      const page = await open(project, locale);
      await drop(page, resolve("examples/business-plan"));
      if (format === "docx") await page.selectOption(".file.unused select", "form");
      await page.waitForSelector(`.file.form:has-text("form.${format}")`);
      await page.getByRole("button", { name: go }).click();
      await settled(page);
      const pictures = () => page.locator(".sheet img").evaluateAll((all) => all.map(({ src }) => src));
      const before = await pictures();

      await page.click('.mark.answered[aria-label$="기업명"]');
      expect(await page.innerText(".editor .evidence")).toMatch(/회사정보.txt.*\n회사명: 주식회사 여울소리/);
      await type(page, "주식회사 맑은물");
      await page.keyboard.press("n");
      expect(await page.innerText(".editor h2")).toContain("작성일");
      await type(page, "2027-03-04");
      // Right of the heading's words, where the form has no blank.
      await page.click('.mark.spot[aria-label$="신청 현황"]');
      await type(page, "(재신청)");
      await settled(page);
      const redrawn = (await pictures()).flatMap((source, index) => (source === before[index] ? [] : [index]));
      expect([redrawn[0], redrawn.at(-1)]).toEqual([0, before.length - 1]);
      expect(redrawn.length).toBeLessThan(before.length);

      const text = documentText(await downloaded(page, project, get, "document"));
      expect(text).toMatch(/□ 신청 현황 +\(재신청\)\n/);
      expect(text).toMatch(/기 업 명\n주식회사 맑은물\n/);
      expect(text).toMatch(/2027년 +3월 +4일/);
      expect(readdirSync(project.path("downloads"))).toEqual([`form.${format}`]);
    },
  );

  test("is used by keyboard, shows markup as text, and keeps what was typed when a command came between", async () => {
    const project = new Project("hwpx", [...SHORT_FORM, `아래를 읽어 주세요. ${MARKUP}`, "접수처는 본관입니다."]);
    const named = project.write(`${MARKUP}.txt`, `연락처: 02-555-0100 ${MARKUP}\n`);
    const page = await open(project, "en-US");
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const shown = () => documentText(status(project.again).document);
    await drop(page, project.template, named);
    expect(await page.innerText(".file.sources .name")).toBe(`${MARKUP.replace(/[<>]/g, "_")}.txt`);
    await page.getByRole("button", { name: "Fill the form" }).press("Enter");
    await settled(page);

    await press("n");
    await type(page, MARKUP);
    await type(page, "서울");
    await press("Enter", "Alt+ArrowDown", "ArrowDown", "Space", "Enter");
    await settled(page);
    expect(shown()).toMatch(
      new RegExp(`기업명\n${MARKUP}\n[\\s\\S]*주소\n서울\n홈페이지\n\n기업 형태\n□ 개인사업자 +■ 법인사업자`),
    );
    await press("Control+z");
    await settled(page);
    expect(shown()).toContain("□ 법인사업자");
    await press("Control+Shift+z");
    await settled(page);
    expect(shown()).toContain("■ 법인사업자");

    await press("Shift+Tab", "End", "Enter");
    expect(await page.inputValue(".editor textarea")).toContain("접수처는 본관입니다.");
    await page.getByRole("button", { name: "Remove line" }).press("Enter");
    await settled(page);
    expect(shown()).not.toContain("접수처");
    await page.getByRole("tab", { name: "Questions" }).focus();
    await press("ArrowRight", "ArrowRight");
    expect(await page.innerText(".notes del")).toBe("접수처는 본관입니다.");
    await page.getByRole("button", { name: "Bring back" }).press("Enter");
    await settled(page);
    expect(shown()).toContain("접수처");

    await press("n");
    await set({ ...project.again, field: "주소", value: "부산" });
    await type(page, "mulgyeol.example");
    await page.locator(".notice.error").getByRole("button", { name: "Reload" }).press("Enter");
    await expect.poll(() => page.inputValue(".editor textarea"), { timeout: 60_000 }).toBe("mulgyeol.example");
    expect(shown()).not.toContain("mulgyeol.example");
    await press("Enter");
    await settled(page);
    expect(shown()).toContain("주소\n부산\n홈페이지\nmulgyeol.example");

    await downloaded(page, project, "Download", "facts");
    expect(project.read(join("downloads", "신청 서식.facts.md"))).toContain("- 주소: 부산");
    expect(await page.locator('img[src="x"]').count()).toBe(0);
    expect(await page.title()).toBe("신청 서식.hwpx · Dokkit");
  });
});
