import { DokkitError, reasonOf } from "../../../support/errors.js";
import { StaleError } from "../../context/run.js";
import type { Failure } from "./protocol.js";

/** A failure that has come over from the worker. */
export class Failed extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message.en);
  }
}

export function failureOf(error: unknown): Failure {
  if (error instanceof Failed) return error.failure;
  if (error instanceof DokkitError)
    return { code: error instanceof StaleError ? "stale" : error.code, message: error.text };
  const reason = process.env.DOKKIT_DEBUG && error instanceof Error ? error.stack : reasonOf(error);
  return {
    code: "unexpected",
    message: {
      en: `Dokkit failed unexpectedly (${reason}). What was saved is intact. Try again.`,
      ko: `예상하지 못한 오류가 났습니다(${reason}). 저장한 내용은 그대로 있습니다. 다시 시도해 주세요.`,
    },
  };
}
