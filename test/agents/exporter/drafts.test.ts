import { availableParallelism } from "node:os";
import { afterEach, describe, expect, it, vi } from "vitest";
import { forget, storing } from "../../../agents/exporter/cache.js";
import { drawPages } from "../../../agents/exporter/hwpx-pdf/draw.js";
import { engineCopy } from "../../../agents/exporter/hwpx-pdf/engine-copy.js";
import { layOut, print } from "../../../agents/exporter/print.js";
import { pagePictures, withPicturesAhead } from "../../../agents/exporter/report/page-pictures.js";
import { openDocument } from "../../../formats/open.js";
import { Package } from "../../../formats/package.js";
import { loadHwpEngine } from "../../../formats/rhwp.js";
import { element } from "../../../formats/xml.js";
import { buildForm } from "../../helpers/forms.js";

const { HwpDocument } = await loadHwpEngine();
const form = buildForm("hwpx", ["첫째 쪽", "\f둘째 쪽", [["#성명", "가나다"]], "\f셋째 쪽"]);

function draft(edit = (_document) => {}, bytes = form): Uint8Array {
  const document = openDocument(bytes);
  edit(document);
  document.markText(document.body[3], { start: 0, end: 2 }, { color: "#0000FF" });
  return document.save();
}

function withPart(bytes: Uint8Array, part: string, edit): Uint8Array {
  const files = new Package(bytes);
  edit(files.xml(`Contents/${part}.xml`));
  return files.save();
}

async function looksOf(copy): Promise<string[]> {
  const looks = [];
  for await (const { look } of drawPages(copy)) looks.push(look);
  return looks;
}

function countingStore() {
  const [stored, entries] = [[], new Map()];
  const set = (key, value) => stored.push(key) > 0 && entries.set(key, value).has(key);
  return { stored, keys: () => [...entries.keys()], get: (key) => entries.get(key), set };
}

afterEach(() => void vi.restoreAllMocks());

describe("a later draft", () => {
  it("draws only the page that changed, though the styles of another were renumbered", async () => {
    await looksOf(engineCopy(draft()));
    const drawn = vi.spyOn(HwpDocument.prototype, "renderPageSvgWithProfile");
    await looksOf(engineCopy(draft((one) => one.markText(one.body[0], { start: 0, end: 2 }, { color: "#00FF00" }))));
    expect(drawn.mock.calls.map(([page]) => page)).toEqual([0]);
  });

  const footer = (charPrIDRef: string) => (section) => {
    const line = element("hp:p", { paraPrIDRef: 0 }, element("hp:run", { charPrIDRef }, element("hp:t", {}, "바닥글")));
    const held = element("hp:footer", { id: 1, applyPageType: "BOTH" }, element("hp:subList", {}, line));
    section.first("hp:run").append(element("hp:ctrl", {}, held));
  };
  const colored = (color: string) => draft((one) => one.markText(one.body[1], { start: 0, end: 4 }, { color }));
  const shaded = (color: string) => draft((one) => one.shadeCell(one.body[2].rows[0][1], color));
  const blue = new Package(draft()).xml("Contents/header.xml").all("hh:charPr").at(-1).get("id");
  const typeface = (header) => {
    for (const font of header.all("hh:font")) font.set({ face: `${font.get("face")} 2` });
  };

  it.each([
    ["a colour under the same style's number", colored("#FF0000"), colored("#00AA00"), [false, true, false]],
    ["a cell's shade", shaded("#FF0000"), shaded("#00AA00"), [false, true, false]],
    [
      "a typeface",
      withPart(draft(), "header", typeface),
      withPart(withPart(draft(), "header", typeface), "header", typeface),
      [true, true, true],
    ],
    [
      "the colour of a footer that the first page holds",
      withPart(draft(), "section0", footer("0")),
      withPart(draft(), "section0", footer(blue)),
      [true, true, true],
    ],
  ])("shows a change of %s, which moves nothing", async (_, first, second, changed) => {
    const before = await looksOf(engineCopy(first));
    const after = await looksOf(engineCopy(second));
    expect(after.map((look, page) => look !== before[page])).toEqual(changed);
    expect(after).toEqual(await looksOf({ ...engineCopy(second), digests: undefined }));
  });

  it("still makes the sheet of a known page, where that was lost", async () => {
    const first = (await print(draft())).value;
    forget();
    expect((await print(draft())).value).toEqual(first);
  });
});

it("lays a form out once for all who ask at the same time", async () => {
  forget();
  const opened = vi.spyOn(HwpDocument.prototype, "free");
  const [one, ...others] = await Promise.all([layOut(form), layOut(form), layOut(form)]);
  expect([opened.mock.calls.length, one.value.pages.length, others]).toEqual([1, 3, [one, one]]);
});

describe.skipIf(availableParallelism() < 2)("the report's pictures", () => {
  it("of the pages that stayed are drawn while a draft prints, and are those of a cold run", async () => {
    const [first, second] = await Promise.all(
      ["#FF0000", "#00AA00"].map((color) => print(draft((one) => one.shadeCell(one.body[2].rows[0][1], color)))),
    );
    const cold = await pagePictures(second.value);
    forget();
    const store = countingStore();
    const slow = () => vi.waitFor(() => expect(store.stored).toHaveLength(2), 20_000).then(() => second);
    const outcomes = [async () => first, async () => second, slow];
    const printer = withPicturesAhead(() => outcomes.shift()());
    await storing(store, async () => {
      for (let count = 0; count < 3; count++) await printer(form);
      expect(await pagePictures(second.value)).toEqual(cold);
    });
    expect(store.stored).toHaveLength(3);
  });
});
