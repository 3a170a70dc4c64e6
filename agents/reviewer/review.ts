import { setImmediate } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { withCopies } from "../../formats/copies.js";
import { viewDocument } from "../../formats/open.js";
import { DokkitError } from "../../support/errors.js";
import { byIdentity, once } from "../../support/memo.js";
import type { WithWarnings } from "../../support/message.js";
import type { Analysis, Removal } from "../analyzer/analysis.js";
import type { Answer, Question } from "../evidence/answers.js";
import { formTextOf } from "../evidence/form-text.js";
import type { Print, Printed } from "../exporter/pages.js";
import type { Writer } from "../filler/writer.js";
import type { Figure } from "../illustrator/plan.js";
import type { Source } from "../ingestor/source.js";
import type { Rendered } from "../renderer/input.js";
import { createMask } from "../renderer/masking/mask.js";
import { render } from "../renderer/render.js";
import { account } from "./fixes/account.js";
import { withFlow } from "./fixes/flow.js";
import { type Draft, type Plan, planOf, type Tools } from "./fixes/plan.js";
import { rewrite } from "./fixes/rewrite.js";
import type { Gate, GateResult, Verdict } from "./gates/gate.js";
import { GATES, measure, resultOf, warningsOf } from "./gates/gates.js";
import { restyled } from "./gates/qg7-guide-style.js";
import { soundness } from "./gates/qg11-soundness.js";
import { tracing } from "./gates/qg12-tracing.js";
import { masked } from "./gates/rules/masking.js";
import { detached, Printer } from "./printer.js";
import { type Form, formOf } from "./reading/alignment.js";
import { blankPages, needsBlank } from "./reading/blank-pages.js";
import { mayHaveLooseStarts, partsOf } from "./reading/page-starts.js";
import { type NodePlace, placesOf } from "./reading/pagination.js";
import type { Pages } from "./reading/placement.js";
import { inspect, type Subject } from "./reading/subject.js";
import type { Thresholds } from "./thresholds.js";

export interface ReviewInput {
  template: Uint8Array;
  analysis: Analysis;
  sources: Source[];
  draft: Draft;
  writer?: Writer;
  /** Figures for these answers. Those whose ids are new are added. */
  moreFigures?: (answers: Answer[]) => Promise<Figure[]>;
  print?: Print;
  /** The ids of the fields whose answers must stay identical. */
  frozen?: Set<string>;
  thresholds?: Partial<Thresholds>;
  signal?: AbortSignal;
}

export interface Reviewed {
  /** As the document shows it: masked, and with the fixes made. */
  draft: Draft;
  rendered: Rendered;
  printed?: Printed;
  /** Where the blank form's blocks and cells print, by id. */
  places?: Record<string, NodePlace>;
  gates: GateResult[];
  /** The rounds whose fixes changed the document. */
  rounds: number;
  dropped: { field: string; text: string }[];
  /** About values that a fix had to blank. */
  questions: Question[];
}

const MOST_ROUNDS = 3;
const TEXT_GATES = GATES.filter((gate) => !gate.readsPages && !gate.onlyReports);
const PAGE_GATES = GATES.filter((gate) => gate.readsPages);
/** Other text gates are cheap, and some of them judge otherwise once they see the pages. */
const MEASURED_ONCE = new Set([...PAGE_GATES, soundness, tracing]);

/** One render of a plan. */
interface Proof extends WithWarnings<Rendered> {
  /** Read back on first use, so that the printer can start before that. */
  subject(): Subject;
}

const blankForms = new WeakMap<Analysis, Form>();

/** A batch reviews one form many times, and no gate changes it. */
function blankForm(template: Uint8Array, analysis: Analysis): Form {
  const known = blankForms.get(analysis);
  const form = known?.bytes === template ? known : formOf(template, viewDocument(template), analysis);
  blankForms.set(analysis, form);
  return form;
}

function renderPlan({ template, analysis }: ReviewInput, plan: Plan): WithWarnings<Rendered> {
  const { answers, figures, pageNumbers, breakTables, flow } = plan;
  const removals = [...analysis.removals, ...plan.removals];
  return render({
    template,
    analysis: { ...analysis, removals },
    answers,
    pictures: figures,
    pageNumbers,
    breakTables,
    flow,
  });
}

const lessRemovals = byIdentity(({ bytes, document, analysis }: Form, removals: Removal[]) =>
  formOf(bytes, document, { ...analysis, removals: [...analysis.removals, ...removals] }),
);

function prove(input: ReviewInput, form: Form, plan: Plan): Proof {
  const { analysis, sources, thresholds } = input;
  const { value, warnings } = renderPlan(input, plan);
  const template = plan.removals.length > 0 ? lessRemovals(form, plan.removals) : form;
  const read = (bytes: Uint8Array): Subject =>
    inspect({ bytes, template, analysis, sources, thresholds, plan, written: value.written });
  const bytes = plan.restyle ? restyled(read(value.bytes)) : value.bytes;
  return { value: { ...value, bytes }, warnings, subject: once(() => read(bytes)) };
}

function rendersAlike(a: Plan, b: Plan): boolean {
  const key = (plan: Plan): string =>
    JSON.stringify([
      plan.answers,
      plan.figures.map(({ id, image }) => [id, image.width, image.height]),
      plan.removals,
      plan.pageNumbers,
      plan.breakTables,
      plan.flow,
      plan.restyle,
    ]);
  return key(a) === key(b);
}

async function applyFixes(plan: Plan, verdicts: Verdict[], tools: Tools): Promise<Plan> {
  let next = plan;
  for (const { fix } of verdicts) next = (await fix?.(next, tools)) ?? next;
  return next;
}

function refuseUnsound(gates: GateResult[]): void {
  const broken = gates.find(({ id, status }) => id === soundness.id && status === "fail");
  if (!broken) return;
  throw new DokkitError("export", {
    en: `${broken.detail.en} Nothing was exported. Open the form, save a fresh copy, and fill that one.`,
    ko: `${broken.detail.ko} 문서를 내보내지 않았습니다. 양식을 열어 새 파일로 저장한 뒤 그 파일로 다시 해 주세요.`,
  });
}

/**
 * Renders a draft, measures the gates on the saved bytes and fixes what fails. Each round mends the text first and
 * the pages after, so that a print is seldom made of text that is about to change.
 */
export async function review(input: ReviewInput): Promise<WithWarnings<Reviewed>> {
  const { template, analysis, sources, signal } = input;
  const form = blankForm(withCopies(template, analysis.copies), analysis);
  const maskText = createMask(analysis, sources);
  const tools: Tools = {
    analysis,
    sources,
    formText: formTextOf(template),
    frozen: input.frozen ?? new Set(),
    mask: (draft) => masked(draft, form, maskText),
    render: (candidate) => renderPlan(input, candidate).value.bytes,
    moreFigures: input.moreFigures,
  };
  const printer = new Printer(input.print);
  const draft = tools.mask(input.draft);
  const blank = blankPages(form, signal);
  const withStarts = async (plan: Plan, pages?: Pages): Promise<Plan> => {
    const starts = partsOf(form, pages).flatMap(({ forced, blocks: [first] }) => (forced || !first ? [] : [first.id]));
    return withFlow("starts", starts)(plan, tools);
  };
  // Where the blank form's pages are needed for that, the text is mended while they are laid out.
  const blankForStarts = input.print && mayHaveLooseStarts(form) ? blank() : undefined;
  blankForStarts?.catch(() => undefined);
  let plan = blankForStarts ? planOf(draft) : await withStarts(planOf(draft));
  // Made on first use, so that the last one is let go before that.
  const proofOf = (one: Plan): (() => Proof) => once(() => prove(input, form, one));
  let proof = proofOf(plan);
  /** The verdicts on the present proof. The last round changes nothing as a rule, so its verdicts are the final ones. */
  const latest = new Map<Gate, { plan: Plan; verdict: Verdict & { id: string } }>();
  const adopt = (next: Plan): void => {
    if (!rendersAlike(plan, next)) {
      latest.clear();
      proof = proofOf(next);
    }
    plan = next;
    signal?.throwIfAborted();
  };
  const verdictsOf = async (subject: Subject, gates: Gate[]): ReturnType<typeof measure> => {
    const due = gates.filter((gate) => !(MEASURED_ONCE.has(gate) && isDeepStrictEqual(latest.get(gate)?.plan, plan)));
    for (const [index, verdict] of (await measure(subject, due)).entries())
      latest.set(due[index] as Gate, { plan, verdict });
    return gates.flatMap((gate) => latest.get(gate)?.verdict ?? []);
  };
  /** The printer works in another thread or process, and what needs no pages is done meanwhile. */
  const printed = async (due: Gate[] = []): Promise<Subject> => {
    const meanwhile = async (): Promise<void> => {
      await setImmediate();
      proof().subject().counterparts();
      await verdictsOf({ ...proof().subject(), plan }, due);
    };
    const [pages] = await Promise.all([printer.pagesOf(proof().value.bytes), input.print && meanwhile()]);
    return { ...proof().subject(), plan, printed: pages, blank: needsBlank(form, pages) ? await blank() : undefined };
  };

  let rounds = 0;
  for (; rounds < MOST_ROUNDS; rounds++) {
    let before = detached(proof().value.bytes);
    const { tightened } = plan.flow;
    const fixed = await applyFixes(plan, await verdictsOf({ ...proof().subject(), plan }, TEXT_GATES), tools);
    const mended = await rewrite(fixed, tools, input.writer, signal);
    const isMended = !rendersAlike(plan, mended);
    adopt(blankForStarts && rounds === 0 ? await withStarts(mended, await blankForStarts) : mended);
    if (!isMended) before = detached(proof().value.bytes);
    const fitted = await applyFixes(plan, await verdictsOf(await printed(), PAGE_GATES), tools);
    adopt(await rewrite(fitted, tools, input.writer, signal));
    const triedTighter = plan.flow.tightened !== tightened;
    if (Buffer.compare(before, proof().value.bytes) === 0 && !triedTighter) break;
    if (!input.print || plan.answers !== mended.answers) continue;
    // The text is as its gates left it, so they will hardly change it again.
    printer.begin(proof().value.bytes);
    await setImmediate();
  }

  const subject = await printed([soundness, tracing]);
  const verdicts = await verdictsOf(subject, GATES);
  const gates = verdicts.map(resultOf);
  refuseUnsound(gates);
  const { answers, figures, dropped, questions } = plan;
  const warnings = new Map(
    [
      ...plan.warnings,
      ...account(draft, plan, analysis),
      ...proof().warnings,
      ...printer.warnings,
      ...warningsOf(verdicts),
    ].map((warning) => [warning.en, warning]),
  );
  return {
    value: {
      draft: { answers, figures },
      rendered: proof().value,
      printed: subject.printed,
      places: subject.printed && placesOf(subject, subject.printed),
      gates,
      rounds,
      dropped,
      questions,
    },
    warnings: [...warnings.values()],
  };
}
