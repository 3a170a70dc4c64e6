import type { Attachment } from "../../../agents/models/services/service.js";
import { DokkitError } from "../../../support/errors.js";
import { Workspace } from "../../../workspace/workspace.js";
import { openInput } from "../../context/inputs.js";
import { withRun } from "../../context/run.js";
import { MOST_PAGES, type PageRange, pagesOf } from "../../phases/look.js";
import { laterLine, pageFiles, shownPath } from "./briefing.js";
import { currentResult } from "./look.js";
import type { Watch } from "./replay.js";
import { LOCK_WAIT_MS, readState, writeFiles } from "./state.js";

export interface PagesOptions extends Watch {
  /** Such as `25-40` or `31`, counted from 1. */
  range: string;
  workspace?: string;
  inline?: boolean;
}

function rangeOf(text: string): PageRange {
  const [, from, to = from] = /^\s*(\d+)\s*(?:[-–~]\s*(\d+)\s*)?$/.exec(text) ?? [];
  const [first, last] = [Number(from), Number(to)];
  if (first >= 1 && first <= last) return { first, last };
  throw new DokkitError("usage", {
    en: `"${text}" is no range of pages. Give one such as ${MOST_PAGES + 1}-40, or one number.`,
    ko: `"${text}"은(는) 쪽 범위가 아닙니다. ${MOST_PAGES + 1}-40처럼 적거나 숫자 하나를 적어 주세요.`,
  });
}

/** The blank form's pages while a host is reading it, and else the last result's. */
async function picturesOf(workspace: Workspace, range: PageRange, { signal }: Watch): Promise<Attachment[]> {
  const state = readState(workspace);
  if (state?.job.kind === "fill" && state.open.some(({ prompts }) => prompts.includes("reading"))) {
    const { bytes } = await openInput(state.job.options.template);
    const { print } = await import("../../../agents/exporter/print.js");
    return pagesOf((await print(bytes, { signal, template: bytes })).value, bytes, signal, range);
  }
  return resultPages(workspace.root, range, signal);
}

/** The last result's pages, with its private numbers covered. */
export function resultPages(workspace: string, range: PageRange, signal?: AbortSignal): Promise<Attachment[]> {
  return withRun({ workspace, signal, waitMs: LOCK_WAIT_MS }, async (run) =>
    (await currentResult(run, signal)).pages(range),
  );
}

/** Pictures of any pages for a host model, with private numbers kept from it as they are in a brief. */
export async function pages(options: PagesOptions): Promise<{ text: string; pictures: string[] }> {
  const [workspace, range] = [new Workspace(options.workspace), rangeOf(options.range)];
  const shown = await picturesOf(workspace, range, options);
  if (shown.length === 0)
    throw new DokkitError("usage", {
      en: `There is no picture for pages ${options.range}: the document is shorter, they show a private number, or it could not be printed. Ask for earlier pages, or run \`dokkit doctor\`.`,
      ko: `${options.range}쪽의 그림이 없습니다. 문서가 더 짧거나, 그 쪽에 개인 번호가 있거나, 인쇄하지 못했습니다. 앞쪽을 요청하거나 \`dokkit doctor\`를 실행해 주세요.`,
    });
  const files = pageFiles("page", shown);
  await writeFiles(workspace, files);
  const pictures = [...files.keys()].map((name) => workspace.path(name));
  const numbers = shown.map(({ page = 0 }) => page + 1).join(", ");
  const lead = options.inline ? `Pages ${numbers}.` : `Open the pictures:\n${pictures.map(shownPath).join("\n")}`;
  return { text: [lead, laterLine(workspace, shown, options.inline)].filter(Boolean).join("\n"), pictures };
}
