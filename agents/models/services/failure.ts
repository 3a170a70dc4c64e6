import { DokkitError } from "../../../support/errors.js";
import type { Message } from "../../../support/message.js";
import { shorten, tidy } from "../../../support/text.js";

export type FailureKind = "key" | "model" | "rate" | "quota" | "unpaid" | "server" | "timeout" | "network" | "request";

export interface Failure {
  kind: FailureKind;
  status?: number;
  /** The service's own words. */
  detail: string;
  /** How long the service asked us to wait, in milliseconds. */
  wait?: number;
}

/** What a message needs to know about the service that failed. */
export interface Endpoint {
  title: string;
  host: string;
  model: string;
  key: string | undefined;
  keyVariable: string;
  urlVariable: string;
  /** The host of the proxy on the way, if any. */
  proxy?: string;
}

export class ServiceError extends DokkitError {
  constructor(
    readonly kind: FailureKind,
    text: Message,
    /** The service's own words. */
    readonly said = "",
  ) {
    super("service", text);
  }
}

export function kindOfStatus(status: number): FailureKind {
  if (status === 401 || status === 403) return "key";
  if (status === 404) return "model";
  if (status === 408) return "timeout";
  if (status === 429) return "rate";
  return status >= 500 ? "server" : "request";
}

/** The host of a base URL, which leaves out any user name and password in it. */
export function hostOf(url: string, variable: string): string {
  if (/^https?:\/\//i.test(url) && URL.canParse(url)) return new URL(url).host;
  throw new DokkitError("usage", {
    en: `${variable} is not a web address. Give it in full, beginning with http:// or https://.`,
    ko: `${variable} 값이 웹 주소가 아닙니다. http:// 또는 https://로 시작하는 전체 주소를 적어 주세요.`,
  });
}

function advice(kind: FailureKind, { title, host, model, keyVariable, urlVariable, proxy }: Endpoint): Message {
  const messages: Record<FailureKind, Message> = {
    key: {
      en: `${title} refused the key. Check ${keyVariable}.`,
      ko: `${title}에서 키를 거부했습니다. ${keyVariable} 값을 확인해 주세요.`,
    },
    model: {
      en: `${title} at ${host} has no model "${model}". Choose another with --model or DOKKIT_MODEL (for pictures, DOKKIT_IMAGE_MODEL), or check ${urlVariable}.`,
      ko: `${title}(${host})에 "${model}" 모델이 없습니다. --model 또는 DOKKIT_MODEL(그림은 DOKKIT_IMAGE_MODEL)로 다른 모델을 고르거나 ${urlVariable} 값을 확인해 주세요.`,
    },
    rate: {
      en: `${title} is limiting the rate of requests. Run again later, or set DOKKIT_CONCURRENCY=1. Replies so far are kept.`,
      ko: `${title}의 요청 한도를 넘었습니다. 잠시 뒤 다시 실행하거나 DOKKIT_CONCURRENCY=1로 설정해 주세요. 이미 받은 응답은 보관됩니다.`,
    },
    quota: {
      en: `The quota for "${model}" at ${title} is used up. Raise it, wait until it resets, or choose another model with --model. Replies so far are kept.`,
      ko: `${title}의 "${model}" 할당량을 모두 썼습니다. 할당량을 늘리거나 초기화를 기다리거나 --model로 다른 모델을 골라 주세요. 이미 받은 응답은 보관됩니다.`,
    },
    unpaid: {
      en: `This key has no quota at all for "${model}" at ${title}, so waiting will not help: the model is not in the free tier. Turn on billing for the key's project, or choose another model (--model; for pictures, DOKKIT_IMAGE_MODEL).`,
      ko: `이 키에는 ${title}의 "${model}" 할당량이 전혀 없어 기다려도 풀리지 않습니다. 무료 등급에 없는 모델입니다. 키의 프로젝트에 결제를 설정하거나 다른 모델을 골라 주세요(--model, 그림은 DOKKIT_IMAGE_MODEL).`,
    },
    server: {
      en: `${title} keeps failing. Run again later; replies so far are kept. To go on without a model, use --writer offline.`,
      ko: `${title}에서 오류가 계속됩니다. 잠시 뒤 다시 실행해 주세요. 이미 받은 응답은 보관됩니다. 모델 없이 진행하려면 --writer offline을 사용하세요.`,
    },
    timeout: {
      en: `${title} did not answer in time. Run again, or raise DOKKIT_TIMEOUT (seconds), or lower DOKKIT_CONCURRENCY. Replies so far are kept.`,
      ko: `${title}에서 제때 응답하지 않았습니다. 다시 실행하거나 DOKKIT_TIMEOUT(초)을 늘리거나 DOKKIT_CONCURRENCY를 줄여 주세요. 이미 받은 응답은 보관됩니다.`,
    },
    network: {
      en: `${title} at ${host} cannot be reached, or does not answer as that API does. Check the connection${proxy ? `, the proxy at ${proxy}` : ""} and ${urlVariable}, or use --writer offline.`,
      ko: `${title}(${host})에 연결할 수 없거나 응답이 API 형식과 다릅니다. 연결 상태와 ${proxy ? `프록시(${proxy}), ` : ""}${urlVariable} 값을 확인하거나 --writer offline을 사용해 주세요.`,
    },
    request: {
      en: `${title} refused the request. If it is too long for "${model}", lower DOKKIT_SOURCE_CHARACTERS; otherwise choose another model with --model.`,
      ko: `${title}에서 요청을 거부했습니다. "${model}" 모델에 너무 긴 요청이면 DOKKIT_SOURCE_CHARACTERS를 줄이고, 아니면 --model로 다른 모델을 골라 주세요.`,
    },
  };
  return messages[kind];
}

/** Services echo a wrong key in their errors. So it is struck from the text, and the SDK's error is not attached. */
export function serviceError(failure: Failure, endpoint: Endpoint): ServiceError {
  const detail = endpoint.key ? failure.detail.replaceAll(endpoint.key, "***") : failure.detail;
  const words = detail.replace(/\/\/[^/\s@]+@/g, "//***@");
  const said = ` (${failure.status ? `HTTP ${failure.status}: ` : ""}${shorten(tidy(words), 240)})`;
  const text = advice(failure.kind, endpoint);
  return new ServiceError(failure.kind, { en: text.en + said, ko: text.ko + said }, said);
}
