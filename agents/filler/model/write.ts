import { DokkitError } from "../../../support/errors.js";
import type { Message } from "../../../support/message.js";
import type { Field } from "../../analyzer/analysis.js";
import { USER } from "../../evidence/answers.js";
import { createGrounding } from "../../evidence/ground.js";
import { Library } from "../../models/library.js";
import { allOf, type Runner, type Task } from "../../models/task.js";
import { Vault } from "../../models/vault.js";
import { budgetsFor } from "../budgets.js";
import type { WriteRequest, WriteResult } from "../writer.js";
import { factsTasks, sectionTask, sharedContext, summaryTasks } from "./answer-tasks.js";
import type { Written } from "./check.js";
import { type Desk, HOST } from "./desk.js";
import { pictureCells } from "./figures.js";
import { figuresTask } from "./figures-task.js";

export interface Model {
  name: string;
  run: Runner;
  /** Characters of source text in one request. */
  capacity: number;
}

export function unusable(subject: string, problems: string[]): Message {
  const why = problems.join(" ");
  return {
    en: `The model gave no usable reply for ${subject}. ${why} Run again with --fresh, or choose another model with --model.`,
    ko: `모델이 쓸 수 있는 응답을 주지 않았습니다(${subject}). ${why} --fresh로 다시 실행하거나 --model로 다른 모델을 골라 주세요.`,
  };
}

function excerpted(capacity: number): Message {
  return {
    en: `The sources are longer than ${capacity} characters, so each request got the passages that match it best. If the model can take more, raise DOKKIT_SOURCE_CHARACTERS.`,
    ko: `자료가 ${capacity}자보다 길어 요청마다 가장 관련 있는 부분만 보냈습니다. 모델이 더 긴 입력을 받을 수 있다면 DOKKIT_SOURCE_CHARACTERS를 늘려 주세요.`,
  };
}

export async function deskFor(request: WriteRequest, { name, capacity }: Model): Promise<Desk> {
  const { analysis, sources, answers, feedback = {}, language = analysis.language, call } = request;
  const [library, grounding] = [new Library(sources, capacity), createGrounding(sources, analysis, request.formText)];
  const budgets = { ...budgetsFor(analysis), ...request.budgets };
  const draws =
    request.figures !== "none" && analysis.fields.some(({ kind }) => kind === "section" || kind === "image");
  const checkFigure = draws
    ? await (await import("../../illustrator/check.js")).figureChecker(analysis, sources, grounding)
    : undefined;
  return {
    author: name,
    analysis,
    sources,
    library,
    grounding,
    budgets,
    feedback,
    answers,
    facts: [],
    language,
    call,
    checkFigure,
  };
}

function withWritten(desk: Desk, stage: Written[]): Desk {
  const answers = stage.flatMap((written) => written.answers);
  const kept = desk.answers.filter((old) => !answers.some((answer) => answer.field === old.field));
  return { ...desk, answers: [...kept, ...answers], facts: [...desk.facts, ...stage.flatMap(({ facts }) => facts)] };
}

/** The picture cells of a first draft, each with the nearest of the sections that are being written. */
function cellsBySection({ fields, answers }: WriteRequest, desk: Desk): Map<Field, Field | undefined> {
  const isNew = ({ id }: Field): boolean => !desk.feedback[id] && !answers.some((answer) => answer.field === id);
  const prose = fields.filter(({ kind }) => kind === "section");
  const cells = desk.checkFigure && (prose.length > 0 ? prose : fields).every(isNew) ? pictureCells(desk) : [];
  const at = ({ id }: Field): number => {
    const before = desk.analysis.fields.slice(
      0,
      desk.analysis.fields.findIndex((field) => field.id === id),
    );
    return before.filter(({ kind }) => kind === "section").length;
  };
  // A cell stands between two sections, and leans to the one above it.
  const distance = (section: Field, cell: Field): number => Math.abs(at(section) - at(cell) + 0.75);
  const nearest = (cell: Field): Field | undefined =>
    prose.toSorted((one, other) => distance(one, cell) - distance(other, cell))[0];
  return new Map(cells.map((cell) => [cell, nearest(cell)]));
}

/** Three replies in sequence: the shared facts, then all sections at once, then the summaries. Prose brings its figures. */
export async function write(request: WriteRequest, model: Model): Promise<WriteResult> {
  const { signal, onProgress } = request;
  const fields = request.figures === "only" ? [] : request.fields;
  const vault = new Vault(request.sources);
  const prose = fields.filter((field) => field.kind === "section");
  const [summaries, sections] = [prose.filter(({ summary }) => summary), prose.filter(({ summary }) => !summary)];
  let desk = await deskFor(request, model);
  const cells = cellsBySection(request, desk);
  const cellsOf = (owners: Field[]): Field[] =>
    [...cells].flatMap(([cell, owner]) => (owner && owners.includes(owner) ? [cell] : []));
  const facts = factsTasks(
    fields.filter(({ kind }) => kind !== "section" && kind !== "image"),
    desk,
  );

  const failures: Message[] = [];
  const total = facts.length + sections.length + 1;
  let done = 0;
  const run = async <T>(task: Task<T>, subject: string): Promise<T[]> => {
    const { value, problems } = await model.run(task, vault, signal);
    if (done < total - 1) onProgress?.(++done, total);
    if (value === undefined) failures.push(unusable(`"${subject}"`, problems));
    return value === undefined ? [] : [value];
  };

  const settled = (await allOf(facts.map((task) => run(task, task.id)))).flat();
  desk = withWritten(desk, settled);
  // A host that writes the sections in one file can sum them up in that file, which saves it a command.
  const together = model.name === HOST && request.analysis.read ? sharedContext(desk) : undefined;
  const telling = sections.map((section) => run(sectionTask(section, cellsOf([section]), desk), section.label));
  const arrived = (await Promise.allSettled(telling)).flatMap((one) => (one.status === "fulfilled" ? one.value : []));
  const told = together ? arrived : (await Promise.all(telling)).flat();
  desk = withWritten(desk, told);
  const isIllustrated = (together !== undefined && prose.length > 0) || told.some(({ figures }) => figures);
  const plan = isIllustrated && request.figures !== "only" ? undefined : figuresTask(request, [...cells.keys()], desk);
  const summaryCells = plan ? [] : cellsOf(summaries);
  const summing = allOf(summaryTasks(summaries, summaryCells, desk, together).map((task) => run(task, task.id)));
  const planning = plan ? run(plan, plan.id) : Promise.resolve([]);
  await allOf<unknown>([...telling, summing, planning]);
  onProgress?.(total, total);

  const all = [...settled, ...told, ...(await summing).flat()];
  const isFirstDraft = request.answers.every(({ author }) => author === USER);
  if (failures[0] && all.length === 0 && isFirstDraft) throw new DokkitError("service", failures[0]);
  return {
    answers: all.flatMap(({ answers }) => answers),
    questions: all.flatMap(({ questions }) => questions),
    figures: [...all, ...(await planning)].flatMap(({ figures }) => figures ?? []),
    calls: [...new Set(all.flatMap(({ calls }) => calls))],
    warnings: [
      ...(desk.library.fits ? [] : [excerpted(model.capacity)]),
      ...failures,
      ...[...all, ...(await planning)].flatMap(({ warnings }) => warnings),
    ],
  };
}
