import { setTimeout as sleep } from "node:timers/promises";
import { DokkitError } from "../../../support/errors.js";
import { startDeadline } from "./deadline.js";
import { type Endpoint, type Failure, type FailureKind, serviceError } from "./failure.js";

const ATTEMPTS: Record<FailureKind, number> = {
  rate: 5,
  server: 5,
  network: 3,
  timeout: 2,
  key: 1,
  model: 1,
  quota: 1,
  unpaid: 1,
  request: 1,
};
const FIRST_WAIT = 1000;
/** A per-minute limit clears within this. A longer wait is for the user to decide on. */
const LONGEST_WAIT = 90_000;

export interface RetryOptions {
  endpoint: Endpoint;
  seconds: number;
  classify: (error: unknown) => Failure;
  signal?: AbortSignal;
}

function stopped(): DokkitError {
  return new DokkitError("aborted", {
    en: "Stopped. Run again to go on; replies so far are kept.",
    ko: "중단했습니다. 다시 실행하면 이어서 진행합니다. 이미 받은 응답은 보관됩니다.",
  });
}

/** The only retry loop: the SDKs' own are off, since Gemini's ignores the delay that a 429 asks for. */
export async function withRetries<T>(call: (signal: AbortSignal) => Promise<T>, options: RetryOptions): Promise<T> {
  const { endpoint, seconds, classify, signal } = options;
  for (let attempt = 1; !signal?.aborted; attempt++) {
    const { signal: deadline, end } = startDeadline(endpoint.host, seconds);
    try {
      const reply = await call(signal ? AbortSignal.any([signal, deadline]) : deadline);
      end(true);
      return reply;
    } catch (error) {
      end(false);
      if (signal?.aborted) break;
      const failure: Failure = deadline.aborted ? { kind: "timeout", detail: `${seconds} s` } : classify(error);
      const wait = failure.wait ?? FIRST_WAIT * 2 ** (attempt - 1);
      if (attempt >= ATTEMPTS[failure.kind] || wait > LONGEST_WAIT) throw serviceError(failure, endpoint);
      await sleep(wait, undefined, { signal }).catch(() => undefined);
    }
  }
  throw stopped();
}
