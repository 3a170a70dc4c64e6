import { createHash } from "node:crypto";
import { DokkitError } from "../../support/errors.js";
import { type Env, imageModel } from "../models/services/defaults.js";
import { blockReason, createGemini } from "../models/services/gemini.js";
import type { ReplyCache } from "../models/usage.js";

export const RATIOS = ["1:1", "2:3", "3:2", "3:4", "4:3", "9:16", "16:9", "21:9"] as const;
export type Ratio = (typeof RATIOS)[number];

/** Gives the bytes of a picture. Its size may differ from the ratio that was asked for, so it is measured afterwards. */
export type ImageGenerator = (request: { prompt: string; ratio: Ratio }, signal?: AbortSignal) => Promise<Uint8Array>;

export function nearestRatio(width: number, height: number): Ratio {
  const distance = (ratio: Ratio): number => {
    const [across = 1, down = 1] = ratio.split(":").map(Number);
    return Math.abs(Math.log(across / down / (width / height)));
  };
  return RATIOS.reduce((nearest, ratio) => (distance(ratio) < distance(nearest) ? ratio : nearest));
}

function noPicture(reason = ""): DokkitError {
  const why = reason && ` (${reason})`;
  return new DokkitError("service", {
    en: `Gemini sent no usable picture${why}. Run again, or put a picture of your own into the source folder.`,
    ko: `Gemini가 쓸 수 있는 그림을 보내지 않았습니다${why}. 다시 실행하거나 직접 준비한 그림을 자료 폴더에 넣어 주세요.`,
  });
}

export function createImageGenerator({
  model: chosen,
  cache,
  env = process.env,
}: {
  model?: string;
  cache?: ReplyCache;
  env?: Env;
} = {}): ImageGenerator {
  const call = createGemini(env);
  const model = imageModel(env, chosen);
  return async ({ prompt, ratio }, signal) => {
    const key = createHash("sha256")
      .update(JSON.stringify(["image", model, ratio, prompt]))
      .digest("hex");
    const known = await cache?.get(key);
    if (known) return known;
    const config = { responseModalities: ["TEXT", "IMAGE"], imageConfig: { aspectRatio: ratio } };
    const response = await call({ model, contents: prompt, config }, signal);
    const candidate = response.candidates?.[0];
    // A thinking model sends its drafts first, marked as thoughts.
    const data = candidate?.content?.parts?.findLast((part) => part.inlineData?.data && !part.thought)?.inlineData
      ?.data;
    if (!data) throw noPicture(blockReason(response) ?? candidate?.finishReason);
    const bytes = Buffer.from(data, "base64");
    // What is kept must open, or every rerun would fail on it.
    const { default: sharp } = await import("sharp");
    await sharp(bytes)
      .stats()
      .catch(() => Promise.reject(noPicture()));
    await cache?.set(key, bytes);
    return bytes;
  };
}
