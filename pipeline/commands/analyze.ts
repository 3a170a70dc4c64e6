import type { Analysis } from "../../agents/analyzer/analysis.js";
import { analyze as analyzeDocument } from "../../agents/analyzer/analyze.js";
import { openInput } from "../context/inputs.js";

/** What a form asks for, from its structure alone. Nothing is written or sent. */
export async function analyze(options: { template: string }): Promise<Analysis> {
  return analyzeDocument((await openInput(options.template)).document);
}
