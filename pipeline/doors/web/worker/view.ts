import { diffWords } from "diff";
import { type Content, contentText } from "../../../../agents/evidence/answers.js";
import { storing } from "../../../../agents/exporter/cache.js";
import { changesBetween, describeChange, type Filling } from "../../../../agents/exporter/changes.js";
import { type ImageOptions, pageImages } from "../../../../agents/exporter/page-images.js";
import { findPlaces } from "../../../../agents/exporter/places/places.js";
import type { GateResult } from "../../../../agents/reviewer/gates/gate.js";
import { hashOf } from "../../../../workspace/files.js";
import { printStore } from "../../../../workspace/print-store.js";
import { documentName } from "../../../../workspace/publish.js";
import { childOf, history, type Revision } from "../../../../workspace/revisions.js";
import { textsOf } from "../../../commands/improve/figure.js";
import { shownAnswers } from "../../../context/job.js";
import { distinct } from "../../../context/run.js";
import type { Places, ShownChange, View } from "../protocol.js";
import type { Setting } from "./act.js";
import { type Current, currentIn } from "./current.js";
import { byImportance, itemsOf } from "./items.js";
import { removedIn } from "./removed.js";

/** The report's own, so that a page is drawn once for both. */
const PAGE_WIDTH = 1060;
const SHARP_WIDTH = 1800;
/** Marks, rules and empty lines, which would crowd a comparison. */
const MARKDOWN = /^#+ |\*\*|^[ |:-]*\n|^\| | \|$/gm;
const REVISIONS_LISTED = 30;

function changesSince(before: Revision | undefined, { revision, analysis }: Current): ShownChange[] {
  if (before?.setup.template !== revision.setup.template) return [];
  const filling = ({ answers, figures }: Revision): Filling => ({ answers: shownAnswers(analysis, answers), figures });
  const text = (content: Content | undefined): string => (content ? contentText(content) : "").replace(MARKDOWN, "");
  return changesBetween(analysis, filling(before), filling(revision)).map((change) => ({
    field: change.field,
    summary: describeChange(change),
    parts: diffWords(text(change.before), text(change.after)).map(({ value, added, removed }) => ({
      text: value,
      change: added ? "added" : removed ? "removed" : undefined,
    })),
  }));
}

/** Pages that a command printed are read from the workspace. Only a run, which holds the lock, writes there. */
function draw({ workspace, document, template }: Current, options: ImageOptions): ReturnType<typeof pageImages> {
  const store = { ...printStore(workspace), set: () => false };
  return storing(store, () => pageImages(document, { ...options, template, format: "jpeg" }));
}

export async function sharpPage(
  { revision, page }: { revision: number; page: number },
  { workspace, signal }: Setting,
): Promise<Uint8Array | undefined> {
  const current = currentIn(workspace);
  if (current.revision.number !== revision || page < 0) return undefined;
  return (await draw(current, { width: SHARP_WIDTH, pages: [page], signal })).value[0]?.bytes;
}

export async function viewOf(
  _: undefined,
  setting: Setting,
): Promise<{ view: View; pictures: Map<string, Uint8Array> }> {
  const current = currentIn(setting.workspace);
  const { workspace, revision, analysis } = current;
  const drawn = await draw(current, { width: PAGE_WIDTH, signal: setting.signal });
  const pages = drawn.value.map(({ bytes, width, height }) => ({ key: hashOf(bytes), bytes, width, height }));
  const revisions: Revision[] = [];
  for (const one of history(workspace, revision.number)) if (revisions.push(one) === REVISIONS_LISTED) break;
  const items = itemsOf(analysis, revision);
  const gates = revision.gates as GateResult[];
  const view: View = {
    revision: revision.number,
    name: documentName(revision),
    format: analysis.format,
    pages: pages.map(({ bytes: _, ...page }) => page),
    items,
    questions: byImportance(analysis, items),
    figures: revision.figures.map((figure) => {
      const { id, field, caption, evidence } = figure;
      return { id, field, caption, evidence, picture: figure.image.object, texts: textsOf(figure) };
    }),
    failed: gates
      .filter(({ status }) => status === "fail")
      .map(({ id, detail, places = [] }) => ({ id, detail, places })),
    passed: gates.filter(({ status }) => status === "pass").length,
    warnings: distinct([...drawn.warnings, ...revision.warnings]),
    removed: removedIn(analysis, revision.answers),
    call: revision.call,
    changes: changesSince(revisions[1], current),
    history: revisions.map(({ number, action, instruction, time }) => ({ number, action, instruction, time })),
    canUndo: revision.parent !== undefined,
    canRedo: childOf(workspace, revision.number) !== undefined,
  };
  return { view, pictures: new Map(pages.map(({ key, bytes }) => [key, bytes])) };
}

export async function placesOf(_: undefined, { workspace, signal }: Setting): Promise<Places & { revision: number }> {
  const { revision, analysis, template, document, form } = currentIn(workspace);
  const answers = shownAnswers(analysis, revision.answers);
  return {
    ...(await findPlaces({ template, form: form(), analysis, answers, document }, signal)),
    revision: revision.number,
  };
}
