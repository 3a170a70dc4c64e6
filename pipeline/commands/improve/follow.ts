import type { Field } from "../../../agents/analyzer/analysis.js";
import { contentText } from "../../../agents/evidence/answers.js";
import type { LookRequest } from "../../../agents/filler/editing/correct.js";
import { DokkitError } from "../../../support/errors.js";
import { squeeze } from "../../../support/text.js";
import { documentName } from "../../../workspace/publish.js";
import { idsOf, type Job, type Work, withAnswers, writable } from "../../context/job.js";
import { titleOf } from "../../context/questions.js";
import { userAnswer } from "../../context/user-answer.js";
import { OFFLINE } from "../../context/writers.js";
import { withTaken } from "../../phases/edit.js";
import { lookRequest } from "../../phases/look.js";
import type { Session } from "../../phases/plan.js";
import { writeFields } from "../../phases/write.js";
import { ambiguous, fieldNamed, fieldsAbout, fieldsNamed, noSuchField } from "./find-field.js";
import { type Intent, intentOf } from "./intent.js";
import { answerTo, forEach, largerBudgets, lengthOf } from "./strengthen.js";

const MORE_FIGURES = 3;
const SHRINK = 0.6;

function needsModel(): DokkitError {
  return new DokkitError("usage", {
    en: "That instruction needs a model. The offline writer can only make a section longer or shorter, add or remove figures, and change a value. Add `--writer gemini` (with GEMINI_API_KEY), or type the text yourself with `dokkit set`.",
    ko: "이 지시에는 모델이 필요합니다. 오프라인 작성기는 섹션 늘리기와 줄이기, 그림 넣기와 빼기, 값 바꾸기만 할 수 있습니다. `--writer gemini`(GEMINI_API_KEY 필요)를 붙이거나 `dokkit set`으로 직접 입력해 주세요.",
  });
}

/** The fields whose value is meant: named by that value or by a label. Namesakes count as one if they agree. */
function valueFields(job: Job, work: Work, name: string): Field[] {
  const textOf = ({ id }: Field): string => {
    const answer = answerTo(work, id);
    return answer ? squeeze(contentText(answer)) : "";
  };
  const values = job.analysis.fields.filter(
    ({ kind, reserved }) => !reserved && (kind === "value" || kind === "choice"),
  );
  const holding = values.filter((field) => textOf(field) === squeeze(name));
  if (holding.length > 0) return holding;
  const named = fieldsNamed(values, name);
  const answered = named.filter((field) => textOf(field) !== "");
  const meant = answered.length > 0 ? answered : named;
  if (meant.length > 1 && (answered.length === 0 || new Set(meant.map(textOf)).size > 1)) throw ambiguous(name, meant);
  return meant;
}

interface Meant {
  fields: Field[];
  /** With the edits that a model made in place of naming fields. */
  work: Work;
}

async function fieldsMeant(
  instruction: string,
  subject: string | undefined,
  among: Field[],
  session: Session,
  work: Work,
  only?: string,
): Promise<Meant> {
  const { job, base, run } = session;
  if (only !== undefined) return { fields: [fieldNamed(job.analysis, only)], work };
  if (subject === "") return { fields: among.filter((field) => field.kind !== "section" || !field.summary), work };
  const told = { ...work, statements: [...new Set([...work.statements, instruction])] };
  const result = (): Promise<LookRequest> =>
    lookRequest(job, told, {
      gates: base?.gates ?? [],
      bytes: run.workspace.load(base?.files[documentName(base)] ?? ""),
    });
  const routed = await job.writer?.route?.(instruction, job.analysis, job.signal, result);
  const { fields: ids, ...taken } = routed === undefined || Array.isArray(routed) ? { fields: routed } : routed;
  const fields = ids ? among.filter(({ id }) => ids.includes(id)) : fieldsAbout(among, subject ?? instruction);
  if ("note" in taken && taken.note)
    job.log.warnings.push({ en: `The model says: ${taken.note}`, ko: `모델의 답변: ${taken.note}` });
  if ("made" in taken && (taken.made.length > 0 || taken.note))
    return { fields, work: withTaken(job, { ...told, draw: { ...work.draw, most: 0 } }, taken) };
  if (fields.length === 0) throw noSuchField(subject ?? instruction, among);
  return { fields, work };
}

async function changeFigures(
  instruction: string,
  intent: Intent & { kind: "figures" },
  session: Session,
  start: Work,
  only?: string,
): Promise<Work> {
  const { job } = session;
  const places = job.analysis.fields.filter(({ kind }) => kind !== "value" && kind !== "choice");
  const { fields, work } =
    intent.subject === "" && !only
      ? { fields: places, work: start }
      : await fieldsMeant(instruction, intent.subject, places, session, start, only);
  if (fields.length === 0) return work;
  const tablesUnder = places.filter(
    ({ kind, context }) => kind === "list" && fields.some(({ label }) => context.includes(label)),
  );
  const ids = idsOf([...fields, ...tablesUnder]);
  if (intent.way !== "more") {
    const there = work.figures.filter(({ field }) => ids.has(field));
    const going = new Set(there.slice(intent.way === "less" ? Math.floor(there.length / 2) : 0));
    return { ...work, figures: work.figures.filter((figure) => !going.has(figure)) };
  }
  if (!job.images) {
    throw new DokkitError("usage", {
      en: "This form is being filled with --no-images. Fill it again without that flag.",
      ko: "--no-images로 작성 중인 양식입니다. 그 옵션 없이 다시 작성해 주세요.",
    });
  }
  const draw = { fields: ids, most: MORE_FIGURES, asked: true };
  if (job.writer?.name === OFFLINE) return { ...work, draw };
  const sections = writable(job.analysis, work.answers).filter(
    (field) => ids.has(field.id) && field.kind === "section" && !field.summary,
  );
  const captions = work.figures.map(({ caption }) => caption).join("; ");
  const feedback = forEach(
    sections,
    () => `${instruction}\nKeep the text. Propose figures other than these: ${captions}`,
  );
  const { requests, statements, usage } = await writeFields(job, work, sections, {
    feedback,
    instruction,
    figures: "only",
  });
  return { ...work, requests, statements, usage, draw };
}

function sayIfUnmoved(job: Job, before: Work, after: Work, fields: Field[]): void {
  if (job.writer?.name !== OFFLINE || fields.some(({ id }) => lengthOf(after, id) !== lengthOf(before, id))) return;
  const titles = fields.map(titleOf).join(", ");
  job.log.warnings.push({
    en: `Copying can do no more for ${titles}. Add to the sources, or use a model with \`--writer gemini\`.`,
    ko: `${titles}: 자료를 옮겨 적는 것만으로는 더 바꿀 수 없습니다. 자료를 보태거나 \`--writer gemini\`로 모델을 사용해 주세요.`,
  });
}

/** `improve` with an instruction. Only the fields that it means are opened. */
export async function follow(
  instruction: string,
  job: Job,
  start: Work,
  session: Session,
  only?: string,
): Promise<Work> {
  const { run, changedSources } = session;
  if (changedSources.size > 0) {
    run.warnings.push({
      en: "The sources have changed. Run `dokkit improve` with no instruction to bring all answers up to date.",
      ko: "자료가 바뀌었습니다. 모든 답에 반영하려면 지시 없이 `dokkit improve`를 실행해 주세요.",
    });
  }
  const intent = intentOf(instruction);
  const offline = job.writer?.name === OFFLINE;
  if (intent.kind === "figures") return changeFigures(instruction, intent, session, start, only);
  if (intent.kind === "change" && !only && (offline || intent.literal)) {
    const answers = valueFields(job, start, intent.name).map((field) => userAnswer(field, intent.value));
    if (answers.length > 0) return { ...start, answers: withAnswers(start.answers, answers) };
    if (offline)
      throw noSuchField(
        intent.name,
        job.analysis.fields.filter(({ kind }) => kind === "value"),
      );
  }
  if (intent.kind !== "length" && offline) throw needsModel();

  const sized = intent.kind === "length" ? intent : undefined;
  const wide = sized && (offline || sized.subject === "");
  const among = job.analysis.fields.filter(
    ({ kind, reserved }) => !reserved && (wide ? kind === "section" : kind !== "image"),
  );
  const { fields: named, work } = await fieldsMeant(instruction, sized?.subject, among, session, start, only);
  if (named.length === 0 && work !== start) return work;
  const meant = idsOf(named);
  const fields = writable(job.analysis, work.answers).filter(({ id }) => meant.has(id));
  if (fields.length === 0) {
    throw new DokkitError("usage", {
      en: "That is your own answer, which no writer changes. Change it with `dokkit set`.",
      ko: "직접 입력한 답은 작성기가 바꾸지 않습니다. `dokkit set`으로 고쳐 주세요.",
    });
  }
  const sections = fields.filter(({ kind, id }) => kind === "section" && lengthOf(work, id) > 0);
  const budgets =
    sized?.way === "more"
      ? largerBudgets(job, work, sections)
      : forEach(sections, (id) => Math.round(lengthOf(work, id) * (sized ? SHRINK : 1)));
  const written = await writeFields(job, work, fields, {
    feedback: forEach(fields, () => instruction),
    budgets,
    instruction,
  });
  sayIfUnmoved(job, work, written, fields);
  // The user chose this length, so no gate may undo it by enriching.
  if (sized?.way === "less") return { ...written, open: new Set() };
  return sized ? { ...written, draw: { fields: meant, most: 2 } } : written;
}
