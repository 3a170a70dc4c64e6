import { randomBytes } from "node:crypto";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import sharp from "sharp";
import { describe, expect, it } from "vitest";
import { prepareImage } from "../../../agents/illustrator/pictures/prepare.js";
import { cell, PLAN, picture, pictureFile, plan } from "./setting.js";

const PHOTO_CELL = cell("photo", "제품 사진 또는 설계도");
const file = async (name, color = "blue", more = {}) =>
  pictureFile(name, await picture(600, 400, color).png().toBuffer(), more);
const placed = ({ value }) => Object.fromEntries(value.map(({ field, evidence }) => [field, evidence[0].source]));
const noise = (side) => sharp(randomBytes(side * side * 3), { raw: { width: side, height: side, channels: 3 } });

describe("preparing a picture", () => {
  it("turns a photo upright, and drops its metadata", async () => {
    const image = await prepareImage(await picture(600, 400).jpeg().withMetadata({ orientation: 6 }).toBuffer());
    expect(image).toMatchObject({ type: "jpeg", width: 400, height: 600 });
    expect((await sharp(image.bytes).metadata()).exif).toBeUndefined();
    const [red] = await sharp(image.bytes).extract({ left: 390, top: 590, width: 1, height: 1 }).raw().toBuffer();
    expect(red).toBeGreaterThan(200);
  });

  it.each(["webp", "tiff", "gif"])("converts %s", async (format) => {
    const image = await prepareImage(await picture(300, 200).toFormat(format).toBuffer());
    expect(await sharp(image.bytes).metadata()).toMatchObject({ format: "png", width: 300, height: 200 });
  });

  it("shrinks a huge picture in proportion", async () => {
    expect(await prepareImage(await picture(4000, 1000).jpeg().toBuffer())).toMatchObject({ width: 1600, height: 400 });
  });

  it("draws an SVG's Korean text, and no file that it points to", async () => {
    const folder = mkdtempSync(join(tmpdir(), "dokkit-svg-"));
    await picture(20, 20).png().toFile(join(folder, "other.png"));
    const inkOf = async (content) => {
      const image = await prepareImage(
        Buffer.from(`<svg xmlns="http://www.w3.org/2000/svg" width="80" height="20">${content}</svg>`),
      );
      expect(image).toMatchObject({ width: 1600, height: 400 });
      return (await sharp(image.bytes).stats()).channels[3].max;
    };
    expect(await inkOf('<text y="15" font-family="Elsewhere">구성도</text>')).toBe(255);
    expect(await inkOf(`<image width="20" height="20" href="${join(folder, "other.png")}"/>`)).toBe(0);
    rmSync(folder, { recursive: true });
  });
});

describe("placing the user's pictures", () => {
  it("gives each cell the picture that it asks for, and names the one that is left", async () => {
    const sources = [
      await file("앱_화면.png"),
      await file("시제품_사진.png", "green"),
      await file("회식.png", "black"),
    ];
    const result = await plan({ fields: [PHOTO_CELL, cell("screen", "서비스 화면")], sources });
    expect(placed(result)).toEqual({ photo: "시제품_사진.png", screen: "앱_화면.png" });
    expect(result.value.map(({ caption }) => caption)).toContain("시제품 사진");
    expect(result.warnings[0].en).toContain("회식.png");
  });

  it("gives a cell the file that is named after its label or id", async () => {
    const fields = [cell("이미지", "이미지"), cell("이미지-2", "이미지"), cell("third", "현장 전경")];
    const sources = [
      await file("이미지 2.png"),
      await file("이미지.png", "green"),
      await file("현장_전경1.png", "black"),
    ];
    expect(placed(await plan({ fields, sources }))).toEqual({
      이미지: "이미지.png",
      "이미지-2": "이미지 2.png",
      third: "현장_전경1.png",
    });
  });

  it("puts a captioned picture after the paragraph about it, at a quarter of a page at most", async () => {
    const said = {
      problem: "임차료가 올랐다.",
      solution: "앱을 만든다.\n\n냉장 보관함은 지하철 역사에 설치한다.\n\n시험한다.",
    };
    const [figure] = (
      await plan({
        said,
        sources: [await file("IMG_0042.png", "blue", { caption: "[그림 3] 역사에 설치한 냉장 보관함" })],
      })
    ).value;
    expect(figure).toMatchObject({
      field: "solution",
      caption: "역사에 설치한 냉장 보관함",
      after: expect.stringContaining("냉장 보관함은"),
    });
    expect((figure.width * 400) / 600).toBeLessThanOrEqual(175);
  });

  it("uses a picture once, even at another size and in another format", async () => {
    const copy = pictureFile("제품_정면.jpg", await picture(300, 200).jpeg().toBuffer());
    const { value } = await plan({
      fields: [PHOTO_CELL, cell("second", "제품 사진")],
      sources: [await file("제품.png"), copy],
    });
    expect(value).toHaveLength(1);
  });

  it("fills a portrait or seal cell only with a file named for it", async () => {
    const fields = [
      PHOTO_CELL,
      cell("face", "사진", "portrait"),
      cell("seal", "인감", "seal", { reserved: "signature" }),
    ];
    expect(
      placed(await plan({ fields, sources: [await file("IMG_0042.png"), await file("서명.png", "green")] })),
    ).toEqual({});
    const sources = [await file("증명사진.png"), await file("법인_인감.png", "green")];
    expect(placed(await plan({ fields, sources }))).toEqual({ face: "증명사진.png", seal: "법인_인감.png" });
  });

  it("does not choose between two faces, or between two parties' seal cells", async () => {
    const fields = [cell("face", "사진", "portrait"), cell("ours", "인감", "seal"), cell("theirs", "인감", "seal")];
    const result = await plan({
      fields,
      sources: [await file("증명사진1.png"), await file("증명사진2.png", "green"), await file("인감.png", "black")],
    });
    expect(result.value).toEqual([]);
    expect(result.warnings[0].en).toContain("인감.png");
  });

  it("places the picture that a writer names, but never a certificate", async () => {
    const requests = ["a7.png", "사업자등록증.png"].map((name) => ({
      field: "growth",
      after: "",
      spec: { kind: "picture", title: "매장 전경", name },
    }));
    const result = await plan({
      fields: PLAN,
      said: { growth: "키운다." },
      sources: [await file("사진/a7.png"), await file("사업자등록증.png", "green")],
      requests,
    });
    expect(result.value).toMatchObject([
      { field: "growth", caption: "매장 전경", evidence: [{ source: "사진/a7.png" }] },
    ]);
    expect(result.warnings[0].en).toContain("사업자등록증.png");
  });

  it("warns of a damaged picture and gives its cell to the next", async () => {
    const broken = pictureFile("제품_사진.png", (await noise(200).png().toBuffer()).subarray(0, 5000));
    const result = await plan({ fields: [PHOTO_CELL], sources: [broken, await file("장치.png")] });
    expect(placed(result)).toEqual({ photo: "장치.png" });
    expect(result.warnings.map(({ en }) => en)).toEqual([expect.stringContaining("제품_사진.png is damaged")]);
  });

  it("keeps within the form's upload size", async () => {
    const sources = [pictureFile("제품.jpg", await noise(1200).jpeg().toBuffer())];
    const size = async (rules) => (await plan({ fields: [PHOTO_CELL], sources, rules })).value[0].image.bytes.length;
    expect(await size([])).toBeGreaterThan(400_000);
    expect(await size([{ kind: "upload", bytes: 400_000, quote: "" }])).toBeLessThan(400_000);
  });
});
