import type { Call } from "../agents/analyzer/call.js";
import type { Answer, Question } from "../agents/evidence/answers.js";
import type { Opinion } from "../agents/evidence/opinion.js";
import type { Figure } from "../agents/illustrator/plan.js";
import type { FigureRequest } from "../agents/illustrator/spec.js";
import type { Image } from "../formats/model.js";
import type { Language, Message } from "../support/message.js";
import { revisionSchema } from "./schemas.js";
import type { Setup } from "./state.js";
import type { Workspace } from "./workspace.js";

export type StoredFigure = Omit<Figure, "image"> & { image: Omit<Image, "bytes"> & { object: string } };

/** One finished run. It is written once and never changed. */
export interface Revision {
  number: number;
  /** What `undo` goes back to. */
  parent?: number;
  action: "fill" | "improve" | "set";
  instruction?: string;
  time: string;
  setup: Setup;
  /** The digest of each source that the answers were written from, by name. */
  sources: Record<string, string>;
  /** What the user told a model writer. Facts in it count as sourced. */
  statements: string[];
  answers: Answer[];
  requests: FigureRequest[];
  figures: StoredFigure[];
  /** The writer's own questions. Those for unanswered fields follow from the answers. */
  questions: Question[];
  call?: Call;
  /** The names of sources that a model found to be a call. They hold no facts. */
  calls?: string[];
  opinion?: Opinion;
  gates: { id: string; status: "pass" | "fail" | "not-applicable"; detail: Message }[];
  /** What the writing and the review had to leave out. A rerun that skips them says it again. */
  warnings: Message[];
  /** The language of the report and the questions. */
  language: Language;
  /** The digest of each file in `output/`, by name. */
  files: Record<string, string>;
}

export function readRevision(workspace: Workspace, number: number): Revision {
  const name = `revisions/${number}.json`;
  const revision = workspace.readJson<Revision>(name, revisionSchema);
  if (!revision) throw workspace.damaged(name, "it is missing");
  if ((revision.parent ?? 0) >= number) throw workspace.damaged(name, "its parent is not older than it");
  return revision;
}

export function nextRevisionNumber(workspace: Workspace): number {
  return (workspace.revisionNumbers().at(-1) ?? 0) + 1;
}

export function addRevision(workspace: Workspace, content: Omit<Revision, "number" | "parent" | "time">): Revision {
  const number = nextRevisionNumber(workspace);
  const revision = { number, parent: workspace.state.revision, time: new Date().toISOString(), ...content };
  workspace.writeJson(`revisions/${number}.json`, revisionSchema, revision);
  return revision;
}

/** The revision `from` and those that `undo` would reach from it, newest first. */
export function* history(workspace: Workspace, from: number | undefined): Generator<Revision> {
  for (let number = from; number !== undefined; ) {
    const revision = readRevision(workspace, number);
    yield revision;
    number = revision.parent;
  }
}

/** The newest revision that was made from this one. */
export function childOf(workspace: Workspace, parent: number): Revision | undefined {
  for (const number of workspace.revisionNumbers().reverse()) {
    const revision = number > parent ? readRevision(workspace, number) : undefined;
    if (revision?.parent === parent) return revision;
  }
  return undefined;
}

export function currentRevision(workspace: Workspace): Revision | undefined {
  const { revision } = workspace.state;
  return revision === undefined ? undefined : readRevision(workspace, revision);
}

export function storeFigures(workspace: Workspace, figures: Figure[]): StoredFigure[] {
  return figures.map(({ image: { bytes, ...image }, ...figure }) => ({
    ...figure,
    image: { ...image, object: workspace.store(bytes) },
  }));
}

export function loadFigures(workspace: Workspace, figures: StoredFigure[]): Figure[] {
  return figures.map(({ image: { object, ...image }, ...figure }) => ({
    ...figure,
    image: { ...image, bytes: workspace.load(object) },
  }));
}
