import type { Language, Message } from "../../../support/message.js";
import type { Fix } from "../fixes/plan.js";
import type { Subject } from "../reading/subject.js";

export interface GateResult {
  id: string;
  status: "pass" | "fail" | "not-applicable";
  detail: Message;
  /** Where it found the faults or the empty places that its detail names, as node ids of the blank form. */
  places?: string[];
}

export interface Verdict extends Omit<GateResult, "id"> {
  /** How the next render could do better. A gate that holds only narrowly may offer one too. */
  fix?: Fix;
  /** What the user must know although the gate does not fail. */
  warning?: Message;
}

export interface Gate {
  id: string;
  /** It reads the printed pages, so its fix waits until the text has been printed. */
  readsPages?: boolean;
  /** It has no fix, so it is measured once, at the end. */
  onlyReports?: boolean;
  measure(subject: Subject): Verdict | Promise<Verdict>;
}

export function pass(en: string, ko: string, fix?: Fix): Verdict {
  return { status: "pass", detail: { en, ko }, fix };
}

export function fail(en: string, ko: string, fix?: Fix): Verdict {
  return { status: "fail", detail: { en, ko }, fix };
}

export function notApplicable(en: string, ko: string): Verdict {
  return { status: "not-applicable", detail: { en, ko } };
}

/** The fixes as one. */
export function inTurn(fixes: Fix[]): Fix | undefined {
  if (fixes.length === 0) return undefined;
  return async (plan, tools) => {
    let next = plan;
    for (const one of fixes) next = await one(next, tools);
    return next;
  };
}

/** One verdict for a gate of several parts. It passes only if every part was measured and holds. */
export function combined(parts: Verdict[]): Verdict {
  const failed = parts.filter((part) => part.status === "fail");
  const told = (language: Language): string =>
    [...new Set((failed.length > 0 ? failed : parts).map(({ detail }) => detail[language]))].join(" ");
  return {
    status: failed.length > 0 ? "fail" : parts.every((part) => part.status === "pass") ? "pass" : "not-applicable",
    detail: { en: told("en"), ko: told("ko") },
    places: failed.flatMap(({ places }) => places ?? []),
    fix: inTurn(parts.flatMap((part) => part.fix ?? [])),
  };
}
