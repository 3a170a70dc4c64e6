import { existsSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runTool, shared } from "../helpers/shared.js";

const forms = join(shared, "wild", "forms");
/** All three formats, with each form that the whole sweep once stopped at. */
const SAMPLE = [
  "en-au-dta-work-order.docx",
  "en-gsa-vendor-frtc-questionnaire.docx",
  "en-sg-court-memorandum.docx",
  "ownroom-portfolio.docx",
  "public-agency-report-template.hwpx",
  "vehicle-request.hwpx",
  "science-school-thesis-template.hwpx",
  "complaint-withdrawal.hwp",
  "hospital-bill-receipt.hwp",
  "youth-academy-2026.hwp",
];

describe.skipIf(!existsSync(forms))("more real forms (skipped without ../shared)", { timeout: 600_000 }, () => {
  test("with sources that were not written for the form, the offline writer does no harm", async () => {
    const output = await runTool("score.py", "--cases", join(shared, "wild", "cases"), "--forms", forms, "-v");
    expect(output).toMatch(/^filled [1-9].*, harms 0, broken files 0,/m);
  });

  test("with every field filled, a sample of the forms stays sound and keeps its declarations", async () => {
    const output = await runTool("sweep.py", "--jobs", "1", ...SAMPLE.map((name) => join(forms, name)));
    expect(output).toContain(`${SAMPLE.length} of ${SAMPLE.length} forms hold`);
  });

  test("each input that once gave a wrong result gives the right one", async () => {
    expect(await runTool("faults.py")).toMatch(/^([1-9]\d*) of \1 right$/m);
  });
});
