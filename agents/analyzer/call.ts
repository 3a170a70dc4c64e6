/** Where an amount stands in the form: a value, or a column of a table, in the rows that hold the word `rows`. */
export interface AmountAt {
  field: string;
  column?: string;
  rows?: string;
}

/** Bounds on the sum of `amounts`. With `of`, they are percentages of that sum. */
export interface BudgetLimit {
  label: string;
  amounts: AmountAt[];
  of?: AmountAt[];
  min?: number;
  max?: number;
  quote: string;
}

export interface Criterion {
  name: string;
  weight?: number;
  /** What the panel looks for under it. */
  asks: string;
}

/** What a call for applications demands, as a model read it. None of it is a fact about the applicant. */
export interface Call {
  /** The files that it was read from. */
  files: string[];
  /** A digest of those files and of the language, which tells when to read them again. */
  key: string;
  criteria: Criterion[];
  limits: BudgetLimit[];
  /** Each condition as a question that an eligible applicant answers with yes. */
  eligibility: string[];
  deadline?: string;
  attachments: string[];
}
