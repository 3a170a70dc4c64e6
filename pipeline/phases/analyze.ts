import type { Analysis } from "../../agents/analyzer/analysis.js";
import { USER } from "../../agents/evidence/answers.js";
import type { ReadRequest } from "../../agents/filler/editing/read.js";
import type { Taken } from "../../agents/filler/editing/take.js";
import type { Source } from "../../agents/ingestor/source.js";
import { DokkitError, reasonOf } from "../../support/errors.js";
import { analysisSchema } from "../../workspace/analysis-schema.js";
import { hashOf, toJson } from "../../workspace/files.js";
import { ANALYSIS, switchSetup } from "../../workspace/publish.js";
import type { Revision } from "../../workspace/revisions.js";
import type { Setup } from "../../workspace/state.js";
import { faultIn } from "../../workspace/validate.js";
import type { Workspace } from "../../workspace/workspace.js";
import { localeLanguage } from "../context/options.js";
import { faultInAnalysis } from "../context/reading-file.js";
import type { Run } from "../context/run.js";
import type { Plan } from "./plan.js";

const BY_STRUCTURE = "structure";
const BY_USER = "user";

export interface Form {
  setup: Setup;
  analysis: Analysis;
  /** What a model gave with its reading. */
  taken?: Taken;
}

type Request = Pick<Plan, "action" | "template" | "writer" | "fresh" | "reading"> & { setup: Pick<Setup, "template"> };
type Analyzed = Pick<Setup, "analysis" | "analyst"> & Pick<Form, "taken">;

function parse(bytes: Uint8Array): unknown {
  return JSON.parse(new TextDecoder().decode(bytes));
}

export function loadAnalysis(workspace: Workspace, digest: string): Analysis {
  const analysis = parse(workspace.load(digest));
  const fault = faultIn(analysisSchema, analysis);
  if (fault) throw workspace.damaged(`objects/${digest}`, fault);
  return analysis as Analysis;
}

async function faultInCorrection(bytes: Uint8Array, template: Uint8Array): Promise<string | undefined> {
  let value: unknown;
  try {
    value = parse(bytes);
  } catch (error) {
    return reasonOf(error);
  }
  return faultInAnalysis(value, template);
}

/** The analysis that this form already has: as the user corrected it, or as an earlier run left it. */
async function earlierAnalysis({ workspace }: Run, plan: Request, base?: Revision): Promise<Analyzed | undefined> {
  const { setup } = workspace.state;
  if (setup?.template !== plan.setup.template) return base?.setup;
  const shown = workspace.read(ANALYSIS);
  if (!shown) return plan.action === "fill" ? undefined : setup;
  if (hashOf(shown) === setup.analysis) return setup;
  const fault = await faultInCorrection(shown, plan.template.bytes);
  if (!fault) return { analysis: workspace.store(shown), analyst: BY_USER };
  throw new DokkitError("usage", {
    en: `Your change to ${workspace.path(ANALYSIS)} cannot be used: ${fault}. Mend it, or delete the file to have the form analyzed again.`,
    ko: `${workspace.path(ANALYSIS)} 파일의 수정 내용을 쓸 수 없습니다(${fault}). 고치거나, 파일을 지워 양식을 다시 분석하게 해 주세요.`,
  });
}

/** The detectors' draft, with what the user did to the form before. */
async function draftOf({ workspace }: Run, { template }: Request, base?: Revision): Promise<Analysis> {
  const found = (await import("../../agents/analyzer/analyze.js")).analyze(template.document);
  if (!base) return found;
  const own = new Set(base.answers.filter(({ author }) => author === USER).map(({ field }) => field));
  const { carriedOver } = await import("../../agents/analyzer/edits/carry.js");
  return carriedOver(template.bytes, found, loadAnalysis(workspace, base.setup.analysis), USER, own);
}

/** The blank form as it prints: where its pages start, and pictures of them. */
async function blankPages(
  { options: { pdf, signal } }: Run,
  { bytes, document }: Request["template"],
): Promise<Pick<ReadRequest, "pages" | "pageStarts">> {
  if (pdf === false) return {};
  const [{ print }, { pagesOf }, { place }] = await Promise.all([
    import("../../agents/exporter/print.js"),
    import("./look.js"),
    import("../../agents/reviewer/reading/placement.js"),
  ]);
  const { value: printed } = await print(bytes, { signal, template: bytes });
  const pageStarts = new Map<string, number>();
  let last = 0;
  for (const [{ id }, { page }] of printed ? place(document.body, printed) : []) {
    if (page > last) pageStarts.set(id, page + 1);
    last = Math.max(last, page);
  }
  return { pageStarts, pages: () => pagesOf(printed, bytes, signal) };
}

/** With no `sources`, the form is read for the many applicants of a batch. */
async function analyzeAnew(run: Run, plan: Request, base?: Revision, sources?: Source[]): Promise<Analyzed> {
  const { template, writer } = plan;
  const { signal, language = localeLanguage(), images = true } = run.options;
  const found = await draftOf(run, plan, base);
  const own = (base?.answers ?? []).filter(({ author }) => author === USER);
  const taken = await writer?.read?.({
    template: template.bytes,
    analysis: found,
    draft: found.fields,
    sources: sources ?? [],
    forMany: !sources,
    answers: own,
    images,
    language,
    ...(await blankPages(run, template)),
    signal,
  });
  const reviewed = await writer?.reviewAnalysis?.(template.document, found, signal);
  const analysis = taken?.analysis ?? (reviewed ? run.take(reviewed) : found);
  const analyst = (taken || reviewed) && writer ? writer.name : BY_STRUCTURE;
  return { analysis: run.workspace.store(toJson(analysis)), analyst, taken };
}

/** The user's corrections outrank a model's reading, which outranks the structure alone. */
export async function bestAnalysis(run: Run, plan: Request, base?: Revision, sources?: Source[]): Promise<Analyzed> {
  const { writer, reading } = plan;
  const earlier = await earlierAnalysis(run, plan, base);
  if (reading) {
    const analysis = run.workspace.store(toJson(reading));
    const analyst = `reading ${analysis}`;
    return earlier?.analyst === analyst && base && !plan.fresh ? earlier : { analysis, analyst };
  }
  // A reading says what applies to one applicant, so a model reads the form again for the next.
  const analyst = writer?.read && sources ? (base?.setup.analyst ?? BY_STRUCTURE) : earlier?.analyst;
  const unread = plan.action === "fill" && (writer?.read ?? writer?.reviewAnalysis) && analyst === BY_STRUCTURE;
  const stands = earlier && (earlier.analyst === BY_USER || !(plan.fresh || unread));
  return stands ? earlier : analyzeAnew(run, plan, base, sources);
}

/** Phase 2. */
export async function analyzeForm(run: Run, plan: Plan, sources: Source[], base?: Revision): Promise<Form> {
  const { analysis: digest, analyst, taken } = await bestAnalysis(run, plan, base, sources);
  const setup = { ...plan.setup, analysis: digest, analyst };
  const analysis = loadAnalysis(run.workspace, digest);
  run.warnings.push(...switchSetup(run.workspace, setup));
  if (plan.template.rebuilt) {
    run.warnings.push({
      en: "A table in the form was only a picture with text laid over it. It was rebuilt as a real table so that it can grow: compare it with the blank form.",
      ko: "양식의 표 하나가 그림 위에 글자를 얹은 것이어서, 내용에 맞게 늘어나도록 실제 표로 다시 만들었습니다. 빈 양식과 비교해 보세요.",
    });
  }
  if (plan.template.document.hadMacros) {
    run.warnings.push({
      en: "The form has macros, and the filled DOCX does not. If they calculate or send something, copy the answers into the original file.",
      ko: "양식에 매크로가 있지만 작성된 DOCX에는 없습니다. 매크로가 계산이나 제출을 맡는다면 답을 원본 파일에 옮겨 적어 주세요.",
    });
  }
  if (analysis.fields.length === 0) {
    run.warnings.push({
      en: "Nothing to fill was found in the form. Check that it is the blank form, and not the notice that came with it.",
      ko: "양식에서 채울 곳을 찾지 못했습니다. 공고문이 아닌 빈 양식이 맞는지 확인해 주세요.",
    });
  }
  return { setup, analysis, taken };
}
