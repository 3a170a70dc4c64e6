import { DokkitError } from "../../../support/errors.js";

export type Env = Record<string, string | undefined>;

export const GEMINI_TEXT_MODEL = "gemini-3.8-flash";
export const GEMINI_IMAGE_MODEL = "gemini-3-pro-image";
export const GEMINI_URL = "https://generativelanguage.googleapis.com";
export const OPENAI_URL = "https://api.openai.com/v1";

const SETTINGS = {
  /** Seconds for one attempt. */
  DOKKIT_TIMEOUT: 280,
  DOKKIT_CONCURRENCY: 8,
};

/** Characters of source text in one request. Self-hosted models have small windows, and some cut a prompt silently. */
const SOURCE_CHARACTERS = { gemini: 200_000, openai: 24_000, agent: 60_000 };

function positive(env: Env, name: string, fallback: number): number {
  const text = env[name];
  if (!text) return fallback;
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new DokkitError("usage", {
    en: `${name} is "${text}", but must be a number above 0. Correct it, or unset it to use ${fallback}.`,
    ko: `${name} 값 "${text}"은(는) 0보다 큰 수여야 합니다. 값을 고치거나, 지워서 기본값 ${fallback}을(를) 사용해 주세요.`,
  });
}

export function setting(env: Env, name: keyof typeof SETTINGS): number {
  return positive(env, name, SETTINGS[name]);
}

export function sourceCharacters(env: Env, writer: keyof typeof SOURCE_CHARACTERS): number {
  return positive(env, "DOKKIT_SOURCE_CHARACTERS", SOURCE_CHARACTERS[writer]);
}

/** Google's own SDKs read both. */
export function geminiKeyVariable(env: Env): string | undefined {
  return ["GEMINI_API_KEY", "GOOGLE_API_KEY"].find((name) => env[name]?.trim());
}

export function imageModel(env: Env, flag?: string): string {
  return flag || env.DOKKIT_IMAGE_MODEL || GEMINI_IMAGE_MODEL;
}

const VISIONS = ["off", "pages", "all"] as const;

/** Which pictures a model is sent: none, the form's pages, or the sources' scans as well. */
export type Vision = (typeof VISIONS)[number];

/**
 * Some OpenAI-compatible servers drop a picture without a word. That is harmless for a page, which comes with its text,
 * but the model would invent a scan's text, and that would count as a source. So there, scans are the user's choice.
 */
export function visionOf(env: Env, writer: "gemini" | "openai"): Vision {
  const text = env.DOKKIT_VISION?.trim().toLowerCase();
  if (!text) return writer === "gemini" ? "all" : "pages";
  const vision = VISIONS.find((name) => name === text);
  if (vision) return vision;
  throw new DokkitError("usage", {
    en: `DOKKIT_VISION is "${text}", but must be off, pages or all. Correct it, or unset it.`,
    ko: `DOKKIT_VISION 값 "${text}"은(는) off, pages, all 중 하나여야 합니다. 값을 고치거나 지워 주세요.`,
  });
}
