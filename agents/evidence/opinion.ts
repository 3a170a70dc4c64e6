export const TOP_SCORE = 5;

export interface Score {
  criterion: string;
  weight?: number;
  /** From 1 to `TOP_SCORE`. */
  score: number;
  /** What on the pages earns it. */
  evidence: string;
  /** What is still wanting. Empty where nothing is. */
  gap: string;
  /** The sections that it is scored from. */
  fields: string[];
}

/** How a model, reading as the panel will, scored a plan. It is an opinion, and no gate. */
export interface Opinion {
  scores: Score[];
  /** The sections that were mended in the same reply. */
  mended: string[];
  /** What the form says to attach. It is read only where there is no call. */
  attachments: string[];
}

/** The points that a criterion loses. Criteria without weights count alike. */
export function atStake({ weight = 1, score }: Score): number {
  return (weight * (TOP_SCORE - score)) / TOP_SCORE;
}
