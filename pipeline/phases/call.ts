import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Analysis } from "../../agents/analyzer/analysis.js";
import type { Call } from "../../agents/analyzer/call.js";
import { type Answer, USER } from "../../agents/evidence/answers.js";
import { CALCULATION } from "../../agents/evidence/ground.js";
import { HOST } from "../../agents/filler/model/desk.js";
import type { Source } from "../../agents/ingestor/source.js";
import type { Message } from "../../support/message.js";
import { hashOf } from "../../workspace/files.js";
import { readCallFile } from "../context/call-file.js";
import { idsOf, type Job, type Work } from "../context/job.js";
import type { Session } from "./plan.js";

type Reader = Pick<Job, "analysis" | "writer" | "language" | "log" | "signal">;

function needsModel(names: string): Message {
  return {
    en: `${names} was kept out of the sources, but only a model can read its criteria and limits. Use --writer gemini, openai or agent.`,
    ko: `${names} 파일은 자료에서 제외했지만, 평가 기준과 한도는 모델만 읽을 수 있습니다. --writer gemini, openai, agent 가운데 하나를 사용해 주세요.`,
  };
}

function flagged(names: string, labels: string): Message {
  return {
    en: `${names} is a call for applications, so it was read as rules and not as facts about you.${labels && ` Left out for resting on it: ${labels}.`} Name it with --call next time.`,
    ko: `${names} 파일은 공고문이어서 신청자에 관한 사실이 아닌 규칙으로만 읽었습니다.${labels && ` 이 파일에만 근거한 답은 뺐습니다: ${labels}.`} 다음부터는 --call로 지정해 주세요.`,
  };
}

/** The analysis with the call's limits among its rules, for the gates. */
export function underCall(analysis: Analysis, call: Call | undefined): Analysis {
  if (!call?.limits.length) return analysis;
  return {
    ...analysis,
    rules: [...analysis.rules, ...call.limits.map((limit) => ({ kind: "budget" as const, ...limit }))],
  };
}

/** A model's reading of these files. `known` stands while they are the same. */
export async function readCall(job: Reader, files: Source[], known?: Call): Promise<Call | undefined> {
  if (files.length === 0) return undefined;
  const { analysis, writer, signal, language = analysis.language } = job;
  const key = hashOf(JSON.stringify([files.map(({ hash }) => hash), language]));
  const names = files.map(({ name }) => name);
  if (known?.key === key || !writer) return known;
  if (!writer.readCall) {
    job.log.warnings.push(needsModel(names.join(", ")));
    return known;
  }
  const rules = job.log.take(await writer.readCall({ analysis, files, language, signal }));
  return rules && { ...rules, files: names, key };
}

/** Takes out the short answers that rest on nothing but a source which turned out to be the call. Tracing does the prose. */
export function withoutCalls({ analysis, log }: Job, work: Work, names: string[]): Work {
  if (names.length === 0) return work;
  const restsOnCall = ({ kind, author, evidence }: Answer): boolean => {
    const cited = evidence.filter(({ source }) => source !== CALCULATION);
    return (
      kind !== "section" && author !== USER && cited.length > 0 && cited.every(({ source }) => names.includes(source))
    );
  };
  const gone = analysis.fields.filter(({ id }) =>
    work.answers.some((answer) => answer.field === id && restsOnCall(answer)),
  );
  log.warnings.push(flagged(names.join(", "), gone.map(({ label }) => label).join(", ")));
  const answers = work.answers
    .filter((answer) => !restsOnCall(answer))
    .map((answer) => ({ ...answer, evidence: answer.evidence.filter(({ source }) => !names.includes(source)) }));
  return { ...work, answers };
}

/** Phase 3 with the call: it is read before the writing, and again if the writer finds one among the sources. */
export async function writeToCall(session: Session, write: (start: Work) => Promise<Work>): Promise<Work> {
  const { run, plan, job, setup, base, changedSources } = session;
  const calls = plan.fresh ? [] : (base?.calls ?? []).filter((name) => !changedSources.has(name));
  // One that the reader of the form has flagged is read in time for the writing.
  const flaggedEarly = [...new Set([...calls, ...(session.taken?.calls ?? [])])];
  const start: Work = { ...session.start, calls: flaggedEarly, call: base?.call, opinion: base?.opinion };
  const path = setup.call === undefined ? undefined : resolve(run.workspace.root, setup.call);
  // A call that has been read need not be kept at hand.
  if (!job.writer || (path && base?.call && !existsSync(path))) return write(start);
  const given = path ? job.log.take(await readCallFile(path, job.writer, job.signal)) : [];
  const filesOf = (work: Work): Source[] =>
    mayAsk(session) ? [...given, ...job.sources.filter(({ name }) => work.calls?.includes(name))] : [];
  const known = plan.fresh ? undefined : base?.call;
  const reading = readCall(job, filesOf(start), known);
  // A host reads the call in the same brief as its first tasks, and so need not wait for its own summary of it.
  const isBeside = job.writer.name === HOST && !base?.call;
  const writing = isBeside ? write(start) : reading.then((call) => write({ ...start, call }));
  await Promise.allSettled([reading, writing]);
  const [first, written] = await Promise.all([reading, writing]);

  const found = (written.calls ?? []).filter((name) => !calls.includes(name));
  const call = found.some((name) => !flaggedEarly.includes(name))
    ? await readCall(job, filesOf(written), known)
    : first;
  const work = { ...withoutCalls(job, written, found), call };
  // Another call brings other limits and criteria, so the document is measured again.
  return call?.key === base?.call?.key ? work : { ...work, open: idsOf(job.analysis.fields) };
}

/** A host that was written for the first release knows neither `call` nor `panel`, and is not asked them unbidden. */
export function mayAsk({ job, setup }: Session): boolean {
  return job.writer?.name !== HOST || setup.call !== undefined || job.analysis.read === true;
}
