import type { Source } from "../agents/ingestor/source.js";
import type { Revision } from "../workspace/revisions.js";
import type { Setup } from "../workspace/state.js";
import type { Opened } from "./inputs.js";
import type { Job, Work } from "./job.js";
import { analyzeForm } from "./phases/analyze.js";
import { exportResult } from "./phases/export.js";
import { illustrate } from "./phases/images.js";
import { prepareSources } from "./phases/prepare.js";
import { reviewWork } from "./phases/review.js";
import { openSession, reuse, type Session } from "./phases/session.js";
import { takeNotes } from "./phases/write.js";
import type { Result } from "./result.js";
import type { Run } from "./run.js";
import type { AnyWriter } from "./writers.js";

/** What a command asks of the six phases. `fill`, `improve` and `set` differ only in this. */
export interface Plan {
  action: Revision["action"];
  instruction?: string;
  setup: Omit<Setup, "analysis" | "analyst">;
  template: Opened;
  writer?: AnyWriter;
  fresh?: boolean;
  /** The revision to build on, if one belongs to this form and these sources. */
  base(sources: Source[]): Revision | undefined;
  /** Phase 3. `work` holds the base's content with the user's newest answers. */
  write(job: Job, work: Work, session: Session): Promise<Work>;
}

export async function runPhases(run: Run, plan: Plan): Promise<Result> {
  if (plan.writer?.notice) run.emit({ type: "notice", text: plan.writer.notice });

  const sources = await run.phase(1, () => prepareSources(run, plan));
  const base = plan.base(sources);
  const form = await run.phase(2, () => analyzeForm(run, plan, base));
  const session = await openSession(run, plan, form, sources, base);
  const { job, start, notes } = session;
  const written = await run.phase(3, async () => plan.write(job, await takeNotes(job, start, notes), session));
  const drawn = await run.phase(4, () => illustrate(job, written));
  const reviewed = await run.phase(5, async () => reuse(session, drawn) ?? reviewWork(job, drawn));
  return run.phase(6, () => exportResult(session, reviewed));
}
