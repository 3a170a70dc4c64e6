import { z } from "zod";
import type { RunOptions } from "../../context/options.js";
import { mapPaths } from "../../context/source-paths.js";
import { fillOrBrief, improveOrBrief } from "../host/start.js";

export interface ToolContext {
  /** Makes a path absolute, and refuses one outside the server's folders. */
  path(given: string): string;
  options: Pick<RunOptions, "language" | "signal" | "onProgress" | "waitMs">;
  /** The workspace that a call names, or the default one. */
  workspace(given: string | undefined): string;
}

export interface Tool {
  description: string;
  input: z.ZodRawShape;
  readOnly: boolean;
  run(input: Record<string, unknown>, context: ToolContext): Promise<object>;
}

function tool<Shape extends z.ZodRawShape>(
  description: string,
  input: Shape,
  run: (input: z.infer<z.ZodObject<Shape>>, context: ToolContext) => Promise<object>,
  readOnly = false,
): Tool {
  return { description, input, readOnly, run: (given, context) => run(z.object(input).parse(given), context) };
}

const template = z.string().describe("Path of the blank DOCX, HWPX or HWP form.");
const sources = z
  .union([z.string(), z.array(z.string()).min(1)])
  .describe("Path of a folder or file of sources, or several.");
const workspace = z.string().optional().describe("Where results are kept. Default: .dokkit in the first folder.");
const pdf = z.boolean().optional().describe("false makes no PDF and measures no pages.");
const call = z.string().optional().describe("Path of the call for applications. It is read as rules, never as facts.");
const panel = z.boolean().optional().describe("false has no model score and mend a plan's draft.");
const reading = z.string().optional().describe("Path of a reading of this form that export saved.");
const writing = { workspace, call, panel, model: z.string().optional(), pdf, images: z.boolean().optional() };
const writer = z
  .enum(["agent", "offline", "gemini", "openai"])
  .optional()
  .describe("With agent you write the answers, through brief and submit. offline only copies from the sources.");

function optionsOf(given: string | undefined, context: ToolContext): ToolContext["options"] & { workspace: string } {
  return { ...context.options, workspace: context.workspace(given) };
}

export const TOOLS: Record<string, Tool> = {
  analyze: tool(
    "Lists the fields, rules and guide texts of a blank form.",
    { template },
    async (input, { path }) => (await import("../../commands/analyze.js")).analyze({ template: path(input.template) }),
    true,
  ),
  fill: tool(
    "Fills a blank form from a folder of sources. Returns the paths of the document and its PDF, the gates and the open questions; with the agent writer, the first tasks.",
    { template, sources, writer, reading, ...writing },
    (input, context) => {
      const paths = {
        template: context.path(input.template),
        call: input.call && context.path(input.call),
        reading: input.reading && context.path(input.reading),
        sources: mapPaths(input.sources, context.path),
      };
      return fillOrBrief({ inline: true, ...input, ...paths, ...optionsOf(input.workspace, context) });
    },
  ),
  brief: tool(
    "Returns the open tasks of the agent writer, or one of them, with guide, sources and answer schema.",
    { workspace, task: z.string().optional() },
    async ({ task, workspace }, context) =>
      (await import("../host/index.js")).brief({ ...optionsOf(workspace, context), task, inline: true }),
  ),
  submit: tool(
    "Checks the agent writer's answers. Returns what to mend, the next tasks, or the finished result with its pages, which {look: edits} corrects.",
    { workspace, answers: z.string().describe("JSON text, in the shape that the brief gives.") },
    async ({ answers, workspace }, context) =>
      (await import("../host/index.js")).submit({ ...optionsOf(workspace, context), answers, inline: true }),
  ),
  pages: tool(
    "Shows the agent writer more pages: of the blank form while it is being read, and else of the last result.",
    { workspace, range: z.string().describe("Such as 25-40, counted from 1.") },
    async ({ range, workspace }, context) =>
      (await import("../host/index.js")).pages({ ...optionsOf(workspace, context), range, inline: true }),
  ),
  improve: tool(
    "Makes a better revision of the last result. With an instruction, only what it means changes.",
    { instruction: z.string().optional(), writer, ...writing },
    (input, context) =>
      improveOrBrief({
        inline: true,
        ...input,
        call: input.call && context.path(input.call),
        ...optionsOf(input.workspace, context),
      }),
  ),
  set: tool(
    "Gives one field the user's own answer, which no writer overrides. Use it only for what the user said.",
    { field: z.string().describe("A field's id or label."), value: z.string(), workspace, pdf },
    async (input, context) =>
      (await import("../../commands/improve/set.js")).set({ ...input, ...optionsOf(input.workspace, context) }),
  ),
  edit: tool(
    "Changes any place of the last result as the user's own word, with no tracing. Use it only for what the user said.",
    { edits: z.string().describe("JSON text: {lines, edits}, as in a brief's guide."), workspace, pdf },
    async ({ edits, pdf, workspace }, context) => {
      const { edit, parseEdits } = await import("../../commands/edit.js");
      return edit({ ...parseEdits(edits), pdf, ...optionsOf(workspace, context) });
    },
  ),
  undo: tool("Brings back the revision before.", { workspace }, async (input, context) =>
    (await import("../../commands/improve/undo.js")).undo(optionsOf(input.workspace, context)),
  ),
  status: tool(
    "Returns the last result with its gates, open questions and revisions.",
    { workspace },
    async (input, context) => (await import("../../commands/status.js")).status(optionsOf(input.workspace, context)),
    true,
  ),
  check: tool(
    "Runs the quality gates on any DOCX, HWPX or HWP.",
    {
      document: z.string(),
      template: template.optional(),
      sources: sources.optional(),
      call,
      pdf,
      complete: z.boolean().optional().describe("Fail on places that are still empty."),
    },
    async (input, { path, options }) =>
      (await import("../../commands/check.js")).check({
        complete: input.complete,
        document: path(input.document),
        template: input.template === undefined ? undefined : path(input.template),
        sources: input.sources === undefined ? undefined : mapPaths(input.sources, path),
        call: input.call && path(input.call),
        pdf: input.pdf,
        signal: options.signal,
      }),
    true,
  ),
  export: tool(
    "Exports the last result as a PDF, an HWP, or a DOCX with tracked changes; or its facts, or its reading of the form.",
    { format: z.enum(["pdf", "hwp", "redline", "facts", "reading"]), workspace },
    async ({ format, workspace }, context) =>
      (await import("../../commands/export.js")).exportAs({ format, ...optionsOf(workspace, context) }),
  ),
  batch: tool(
    "Fills one form for each subfolder of a folder, or for each row of a CSV or XLSX.",
    {
      template,
      applicants: z.string(),
      reading,
      sources: sources.optional().describe("Sources that every applicant shares."),
      writer: z.enum(["offline", "gemini", "openai"]).optional(),
      ...writing,
    },
    async (input, context) => {
      const paths = {
        template: context.path(input.template),
        call: input.call && context.path(input.call),
        reading: input.reading && context.path(input.reading),
        applicants: context.path(input.applicants),
      };
      const { documents, ...summary } = await (await import("../../commands/batch/batch.js")).batch({
        ...input,
        ...paths,
        sources: input.sources && mapPaths(input.sources, context.path),
        ...optionsOf(input.workspace, context),
      });
      // Thousands of entries would flood the host's context. The summary file has them.
      return { ...summary, failures: documents.filter(({ error }) => error) };
    },
  ),
};
