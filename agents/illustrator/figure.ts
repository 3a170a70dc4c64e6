import { createHash } from "node:crypto";
import type { Message } from "../../support/message.js";
import type { Analysis } from "../analyzer/analysis.js";
import type { Answer, Evidence } from "../evidence/answers.js";
import type { Source } from "../ingestor/source.js";
import type { PlacedPicture } from "../renderer/input.js";
import type { ImageGenerator } from "./generate.js";
import type { Host } from "./hosts.js";
import type { FigureRequest, FigureSpec } from "./spec.js";

export interface Figure extends PlacedPicture {
  /** Made from the content, so a figure keeps its id from run to run. */
  id: string;
  origin: "source" | "drawn" | "generated";
  spec?: FigureSpec;
  evidence: Evidence[];
}

export interface FigureInput {
  analysis: Analysis;
  sources: Source[];
  answers: Answer[];
  requests: FigureRequest[];
  /** A model wrote the text, and had the choice of figures. */
  byModel?: boolean;
  /** The most figures to return. */
  limit?: number;
  mask: (text: string) => string;
  untraced: (text: string, evidence?: Evidence[]) => string[];
  generate?: ImageGenerator;
  /** The most pictures to ask the image model for. */
  maxGenerated?: number;
  signal?: AbortSignal;
}

/** What the three kinds of picture share while they are planned. */
export interface Planning extends FigureInput {
  hosts: Host[];
  /** The names that the answers give to the product. */
  product: string[];
  warnings: Message[];
}

export function idOf(origin: Figure["origin"], content: string | Uint8Array): string {
  return `${origin}-${createHash("sha256").update(content).digest("hex").slice(0, 10)}`;
}
