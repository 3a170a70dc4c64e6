import type { Language, Message } from "../../../support/message.js";
import { shorten, tidy } from "../../../support/text.js";

/** One fault at one place. */
export interface Finding<Kind extends string> {
  kind: Kind;
  /** Node ids of the blank form. The first names the place. */
  ids: string[];
  /** Words by which a reader finds it. */
  near: string;
  /** From 1. */
  page?: number;
}

/** The detail is a model's to-do list, so it is long. `places` always holds them all. */
const MOST_NAMED = 40;

function named({ ids: [id], near, page }: Finding<string>, language: Language): string {
  const where = page === undefined ? "" : language === "ko" ? `(${page}쪽)` : `(page ${page})`;
  return [id, tidy(near) && `“${shorten(tidy(near), 36)}”`, where].filter(Boolean).join(" ");
}

/** The findings under a heading for each kind. */
export function listed<Kind extends string>(findings: Finding<Kind>[], headings: Record<Kind, Message>): Message {
  const told = (language: Language): string =>
    (Object.keys(headings) as Kind[])
      .flatMap((kind) => {
        const names = [...new Set(findings.filter((one) => one.kind === kind).map((one) => named(one, language)))];
        const more = names.length > MOST_NAMED ? ` (+${names.length - MOST_NAMED})` : "";
        return names.length > 0
          ? [`${headings[kind][language]}: ${names.slice(0, MOST_NAMED).join(", ")}${more}.`]
          : [];
      })
      .join(" ");
  return { en: told("en"), ko: told("ko") };
}
