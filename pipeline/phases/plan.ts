import type { Analysis } from "../../agents/analyzer/analysis.js";
import type { Taken } from "../../agents/filler/editing/take.js";
import type { Source } from "../../agents/ingestor/source.js";
import type { Language } from "../../support/message.js";
import type { Revision } from "../../workspace/revisions.js";
import type { Setup } from "../../workspace/state.js";
import type { Opened } from "../context/inputs.js";
import type { Job, Work } from "../context/job.js";
import type { Run } from "../context/run.js";
import type { AnyWriter } from "../context/writers.js";

/** What a command asks of the six phases. `fill`, `improve` and `set` differ only in this. */
export interface Plan {
  action: Revision["action"];
  instruction?: string;
  setup: Omit<Setup, "analysis" | "analyst">;
  template: Opened;
  writer?: AnyWriter;
  fresh?: boolean;
  /** A saved reading of the form. */
  reading?: Analysis;
  /** The revision to build on, if one belongs to this form and these sources. */
  base(sources: Source[]): Revision | undefined;
  /** Phase 3. `work` holds the base's content with the user's newest answers. */
  write(job: Job, work: Work, session: Session): Promise<Work>;
}

/** A job with its place in the workspace. */
export interface Session {
  run: Run;
  plan: Plan;
  job: Job;
  setup: Setup;
  language: Language;
  base?: Revision;
  /** The digest of each source, by name. */
  digests: Record<string, string>;
  /** Sources that are new, changed or gone since the base was written. */
  changedSources: Set<string>;
  /** The base's content, with the answers that the user typed since. */
  start: Work;
  /** What a model gave as it read the form in this run. */
  taken?: Taken;
  /** What the user replied about single points of answered fields, by field id. */
  notes: Record<string, string>;
  /** `questions.md` as it was read, if all that the user typed into it was taken. */
  consumed?: Uint8Array;
}
