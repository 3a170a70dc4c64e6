import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import sharp from "sharp";
import { afterAll, describe, expect, it } from "vitest";
import { forget, keep, recall, storing } from "../../../agents/exporter/cache.js";
import { pageImages } from "../../../agents/exporter/page-images.js";
import type { Printed } from "../../../agents/exporter/pages.js";
import { layOut, print } from "../../../agents/exporter/print.js";
import { keepLibreOfficeWarm } from "../../../formats/libreoffice/resident.js";
import { findLibreOffice } from "../../../formats/libreoffice.js";
import { printStore } from "../../../workspace/print-store.js";
import { Workspace } from "../../../workspace/workspace.js";
import { buildForm } from "../../helpers/forms.js";
import { withPicture } from "./samples.js";

const folder = mkdtempSync(join(tmpdir(), "print-cache-"));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

const draft = (format: "hwpx" | "docx", name: string, color = "red"): Promise<Uint8Array> =>
  withPicture(buildForm(format, [[["#성명", name]], "\f둘째 쪽 **굵게**"]), color);

async function outputOf(bytes: Uint8Array): Promise<{ printed: Printed; images: Uint8Array[] }> {
  const printed = (await print(bytes)).value as Printed;
  return { printed, images: (await pageImages(printed, { width: 200 })).value.map((image) => image.bytes) };
}

const changedPages = (a: Printed, b: Printed): boolean[] | undefined =>
  a.layout?.map(({ look }, page) => look !== b.layout?.[page]?.look);

it("holds in memory only what the store did not take", () => {
  const full = { keys: () => [], get: () => undefined, set: () => false };
  storing(full, () => keep("refused", 1));
  storing({ ...full, set: () => true }, () => keep("taken", 2));
  expect([recall("refused"), recall("taken")]).toEqual([1, undefined]);
});

describe("an HWPX", () => {
  it("gives the same bytes from stored pages, and from damaged ones, as from none", async () => {
    const store = printStore(new Workspace(folder));
    const entries = (): string[] => readdirSync(join(folder, "printed"));
    const [first, second] = [await draft("hwpx", "가나다"), await draft("hwpx", "라마바")];
    const cold = await outputOf(second);
    const inNewProcess = (bytes: Uint8Array): ReturnType<typeof outputOf> => {
      forget();
      return storing(store, () => outputOf(bytes));
    };
    const before = await inNewProcess(first);
    const stored = entries().length;
    expect(await inNewProcess(second)).toEqual(cold);
    expect(changedPages(before.printed, cold.printed)).toEqual([true, false]);
    // The first page, its image, and the font that has new letters.
    expect(entries()).toHaveLength(stored + 3);
    for (const entry of entries()) writeFileSync(join(folder, "printed", entry), "damaged");
    expect(await inNewProcess(second)).toEqual(cold);
  });

  it("is laid out without a PDF as it is with one", async () => {
    const bytes = await draft("hwpx", "사아자");
    const { pages, layout } = (await layOut(bytes)).value ?? {};
    forget();
    expect((await print(bytes)).value).toMatchObject({ pages, layout });
    const [label, value] = layout?.[0]?.lines ?? [];
    expect([label?.text, value?.text, value?.starts.length]).toEqual(["성명", "사아자", 3]);
    expect(value?.left).toBeGreaterThan(label?.right ?? Number.NaN);
    expect(layout?.flatMap(({ pictures }) => pictures.map(({ left, right }) => Math.round(right - left)))).toEqual([
      300,
    ]);
  });

  it("gives the chosen pages that it has as PNG of the width asked for", async () => {
    const { value } = await pageImages(await draft("hwpx", "가"), { width: 300, pages: [1, 7] });
    expect(value.map(({ page }) => page)).toEqual([1]);
    expect(await sharp(value[0]?.bytes).metadata()).toMatchObject({ format: "png", width: 300, height: 424 });
  });
});

it.skipIf(!findLibreOffice())("a DOCX gives the same pages from a warm LibreOffice (skipped without it)", async () => {
  const [first, second] = [await draft("docx", "가나다"), await draft("docx", "라마바")];
  const cold = await outputOf(second);
  forget();
  const release = keepLibreOfficeWarm();
  try {
    const before = await outputOf(first);
    // An open LibreOffice now and then writes a font's subset in other bytes, which draw the same.
    const shown = ({ printed: { pdf: _, ...pages }, images }) => ({ pages, images });
    expect(shown(await outputOf(second))).toEqual(shown(cold));
    expect(changedPages(before.printed, cold.printed)).toEqual([true, false]);
    const recoloured = await outputOf(await draft("docx", "라마바", "blue"));
    expect(changedPages(recoloured.printed, cold.printed)).toEqual([true, false]);
  } finally {
    await release();
  }
});
