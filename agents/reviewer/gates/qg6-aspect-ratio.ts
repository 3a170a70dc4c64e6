import type { Pixels } from "../../../formats/units.js";
import type { Fix } from "../fixes/plan.js";
import { insertedPictures } from "../reading/pictures.js";
import { examples, quoted } from "../reading/text.js";
import { fail, type Gate, notApplicable, pass } from "./gate.js";

const TOLERANCE = 0.05;

/** Undefined for a format that cannot be read, such as a Windows metafile. */
async function pixelsOf(bytes: Uint8Array | undefined): Promise<{ width: Pixels; height: Pixels } | undefined> {
  const { default: sharp } = await import("sharp");
  try {
    const { width, height } = await sharp(bytes).metadata();
    return { width, height };
  } catch {
    return undefined;
  }
}

const measureAgain: Fix = async (plan) => ({
  ...plan,
  figures: await Promise.all(
    plan.figures.map(async (figure) => ({
      ...figure,
      image: { ...figure.image, ...(await pixelsOf(figure.image.bytes)) },
    })),
  ),
});

export const aspectRatio: Gate = {
  id: "QG6",
  async measure(subject) {
    const pictures = insertedPictures(subject);
    if (pictures.length === 0) return notApplicable("No picture was inserted.", "넣은 그림이 없습니다.");
    const errors = await Promise.all(
      pictures.map(async ({ bytes, width, height, shown }) => {
        const pixels = await pixelsOf(bytes);
        return pixels && Math.abs(width / height / ((pixels.width * shown.width) / (pixels.height * shown.height)) - 1);
      }),
    );
    const stretched = pictures.flatMap(({ alt }, index) => {
      const error = errors[index] ?? 0;
      return error > TOLERANCE ? [`${alt ? quoted(alt) : `#${index + 1}`} ${Math.round(error * 100)}%`] : [];
    });
    if (stretched.length > 0) {
      const list = examples(stretched);
      return fail(
        `Stretched pictures: ${list}. Restore their proportions.`,
        `비율이 틀어진 그림: ${list}. 원래 비율로 되돌려 주세요.`,
        measureAgain,
      );
    }
    const unread = errors.filter((error) => error === undefined).length;
    if (unread > 0) {
      return notApplicable(
        `${unread} of ${pictures.length} pictures are in a format that cannot be measured; no other is stretched.`,
        `그림 ${pictures.length}개 중 ${unread}개는 크기를 잴 수 없는 형식입니다. 나머지는 비율이 맞습니다.`,
      );
    }
    return pass(
      `Every picture (${pictures.length}) keeps its proportions.`,
      `그림 ${pictures.length}개가 모두 원래 비율입니다.`,
    );
  },
};
