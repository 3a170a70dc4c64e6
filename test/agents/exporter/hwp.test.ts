import { expect, it } from "vitest";
import { exportHwp, lossBetween } from "../../../agents/exporter/hwp.js";
import { type HwpRecord, LINE_COUNT, LINES, mapRecords, PARAGRAPH } from "../../../formats/hwp-records.js";
import { openDocument, sniff, toEditable } from "../../../formats/open.js";
import { picturesOf, textOf } from "../../../formats/walk.js";
import { buildForm } from "../../helpers/forms.js";
import { withPicture } from "./samples.js";

it("writes an HWP that opens with the text, tables and pictures of the HWPX", async () => {
  const { value } = await exportHwp(
    await withPicture(buildForm("hwpx", ["신청서", [["#상호", "㈜똠방 & <Co>"]]]), "red"),
  );
  expect(sniff(value)).toBe("hwp");
  const reopened = openDocument(await toEditable(value));
  expect(
    textOf(reopened.body)
      .split("\n")
      .filter((line) => line.trim()),
  ).toEqual(["신청서", "상호", "㈜똠방 & <Co>"]);
  expect(picturesOf(reopened)).toHaveLength(1);
});

it("notices a lost paragraph, even one of two alike, and a lost picture", async () => {
  const form = (...blocks: string[]): Uint8Array => buildForm("hwpx", blocks);
  const loss = (a: Uint8Array, b: Uint8Array): string | undefined => lossBetween(openDocument(a), openDocument(b))?.en;
  expect(loss(form("가", "나", "나"), form("가", "나"))).toContain('"나"');
  expect(loss(await withPicture(form("가"), "red"), form("가"))).toContain("0 of 1 pictures");
});

it("refuses a DOCX and says what to do instead", async () => {
  await expect(exportHwp(buildForm("docx", ["a"]))).rejects.toMatchObject({
    code: "usage",
    message: expect.stringContaining("save it as HWP"),
  });
});

it("stores no line positions for an edited section, since the engine's run on from page to page", async () => {
  const { value, warnings } = await exportHwp(
    buildForm(
      "hwpx",
      Array.from({ length: 120 }, (_, index) => `문단 ${index}`),
    ),
  );
  const stored: HwpRecord[] = [];
  mapRecords(value, (records) => {
    stored.push(...records);
    return records;
  });
  const paragraphs = stored.filter(({ tag }) => tag === PARAGRAPH);
  expect(paragraphs.map(({ bytes, data }) => bytes.readUInt16LE(data + LINE_COUNT))).toEqual(Array(120).fill(0));
  expect([stored.filter(({ tag }) => tag === LINES), warnings]).toEqual([[], []]);
});
