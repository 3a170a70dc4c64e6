import type { Result } from "../context/result.js";
import type { Run } from "../context/run.js";
import { analyzeForm } from "./analyze.js";
import { writeToCall } from "./call.js";
import { exportResult } from "./export.js";
import { illustrate } from "./images.js";
import { lookOver } from "./look.js";
import { withPanel } from "./panel.js";
import type { Plan } from "./plan.js";
import { prepareSources } from "./prepare.js";
import { openSession, reuse } from "./session.js";
import { takeNotes } from "./write.js";

export async function runPhases(run: Run, plan: Plan): Promise<Result> {
  if (plan.writer?.notice) run.emit({ type: "notice", text: plan.writer.notice });

  // Only a fill that has been made before may get by without a print.
  if (plan.action !== "fill" || !run.workspace.state.revision) await run.warmUpPrinter(plan.template.bytes);
  const sources = await run.phase(1, () => prepareSources(run, plan));
  const base = plan.base(sources);
  // Reading a source may have taken LibreOffice, with other fonts.
  if (!base) await run.warmUpPrinter(plan.template.bytes);
  const form = await run.phase(2, () => analyzeForm(run, plan, sources, base));
  const session = await openSession(run, plan, form, sources, base);
  const { job, notes } = session;
  const written = await run.phase(3, () =>
    writeToCall(session, async (start) => plan.write(job, await takeNotes(job, start, notes), session)),
  );
  const drawn = await run.phase(4, () => illustrate(job, written));
  const reviewed = await run.phase(
    5,
    async () => reuse(session, drawn) ?? lookOver(session, await withPanel(session, drawn)),
  );
  return run.phase(6, () => exportResult(session, reviewed));
}
