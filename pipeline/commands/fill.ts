import { resolve, sep } from "node:path";
import type { Source } from "../../agents/ingestor/source.js";
import { DokkitError } from "../../support/errors.js";
import { replyCache } from "../../workspace/caches.js";
import { hashOf } from "../../workspace/files.js";
import { pdfName } from "../../workspace/publish.js";
import { history, type Revision } from "../../workspace/revisions.js";
import { Workspace } from "../../workspace/workspace.js";
import { requireCallFile } from "../context/call-file.js";
import { openInput, readInput, stemOf } from "../context/inputs.js";
import { idsOf, type Job, type Work, writable } from "../context/job.js";
import type { FillOptions } from "../context/options.js";
import { loadReading } from "../context/reading-file.js";
import type { Result } from "../context/result.js";
import { withRun } from "../context/run.js";
import { requireSources, storedPath, storedPaths } from "../context/source-paths.js";
import { createWriter, defaultWriter } from "../context/writers.js";
import { withTaken } from "../phases/edit.js";
import { runPhases } from "../phases/orchestrator.js";
import type { Plan, Session } from "../phases/plan.js";
import { correctedFields, same } from "../phases/session.js";
import { forget, redraw, writeFields } from "../phases/write.js";

/**
 * Another folder is another applicant, who must not get the first one's answers, unless its files are the same.
 * The same sources with more beside them are the same applicant's.
 */
function baseFor(workspace: Workspace, setup: Plan["setup"], sources: Source[]): Revision | undefined {
  const digests = Object.fromEntries(sources.map((source) => [source.name, source.hash]));
  for (const revision of history(workspace, workspace.state.revision)) {
    if (revision.setup.original !== setup.original) continue;
    const stillGiven = storedPaths(revision.setup).every((path) => storedPaths(setup).includes(path));
    if (stillGiven || (sources.length > 0 && same(revision.sources, digests))) return revision;
  }
  return undefined;
}

async function canPrint(job: Job): Promise<boolean> {
  if (!job.print) return false;
  return (
    job.analysis.format === "hwpx" || (await import("../../formats/libreoffice.js")).findLibreOffice() !== undefined
  );
}

/** Writes what is missing or out of date, and keeps the rest. */
async function writeStale(job: Job, start: Work, session: Session): Promise<Work> {
  const { base, setup, plan, changedSources, taken } = session;
  const all = idsOf(job.analysis.fields);
  const anew =
    !base ||
    taken !== undefined ||
    plan.fresh ||
    changedSources.size > 0 ||
    !same([setup.writer, setup.model], [base.setup.writer, base.setup.model]);
  const stale = new Set([...(anew ? all : []), ...correctedFields(session)]);
  let work = forget(start, stale);
  if (base && !same([setup.images, setup.maxImages], [base.setup.images, base.setup.maxImages]))
    work = redraw(work, all);
  // Gates that could not be measured before, or were measured otherwise, may now have something to fix.
  if (base && (!same(setup.thresholds, base.setup.thresholds) || (!pdfName(base) && (await canPrint(job)))))
    work.open = all;
  if (taken) work = { ...withTaken(job, work, taken), open: new Set(taken.answers.map(({ field }) => field)) };
  return writeFields(
    job,
    work,
    writable(job.analysis, work.answers).filter(({ id }) => stale.has(id) && !taken?.settled.includes(id)),
  );
}

function refuseOwnOutput(workspace: Workspace, template: string, sources: string[]): void {
  const inside = (path: string, folder: string): boolean => `${resolve(path)}${sep}`.startsWith(`${folder}${sep}`);
  if (
    !inside(template, workspace.path("output")) &&
    !["", "sources"].some((name) => sources.some((path) => resolve(path) === workspace.path(name)))
  )
    return;
  throw new DokkitError("usage", {
    en: `The form or the sources lie where Dokkit writes, in ${workspace.root}. Move them, or choose another folder with --workspace.`,
    ko: `양식이나 자료가 Dokkit이 파일을 쓰는 ${workspace.root} 안에 있습니다. 다른 곳으로 옮기거나 --workspace로 다른 폴더를 지정해 주세요.`,
  });
}

/** Fills a form from folders and files of sources. */
export async function fill(options: FillOptions): Promise<Result> {
  const workspace = new Workspace(options.workspace);
  const file = readInput(options.template);
  const paths = requireSources(options.sources);
  if (options.call !== undefined) requireCallFile(options.call);
  refuseOwnOutput(workspace, options.template, paths);
  const [first = "", ...more] = paths.map((path) => storedPath(workspace, path));
  const original = hashOf(file);
  const { setup: last } = workspace.state;
  const converted =
    last?.original === original && workspace.holds(last.template) ? workspace.load(last.template) : file;
  const template = await openInput(options.template, converted);
  const reading =
    options.reading === undefined ? undefined : await loadReading(options.reading, options.template, template.bytes);
  const writer = await createWriter(options.writer ?? defaultWriter(), {
    model: options.model,
    cache: replyCache(workspace),
  });

  return withRun(options, (run) => {
    const setup: Plan["setup"] = {
      name: stemOf(options.template),
      path: storedPath(workspace, options.template),
      original,
      template: run.workspace.store(template.bytes),
      sources: first,
      moreSources: more.length > 0 ? more : undefined,
      writer: writer.name,
      model: options.model,
      images: options.images ?? true,
      maxImages: options.maxImages,
      call: options.call === undefined ? undefined : storedPath(workspace, options.call),
      panel: options.panel,
      thresholds: options.thresholds,
    };
    const base = (sources: Source[]): Revision | undefined => baseFor(run.workspace, setup, sources);
    return runPhases(run, {
      action: "fill",
      setup,
      template,
      writer,
      reading,
      fresh: options.fresh,
      base,
      write: writeStale,
    });
  });
}
