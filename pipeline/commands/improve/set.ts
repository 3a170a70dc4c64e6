import { withAnswers } from "../../context/job.js";
import type { RunOptions } from "../../context/options.js";
import type { Result } from "../../context/result.js";
import { userAnswer } from "../../context/user-answer.js";
import { fieldNamed } from "./find-field.js";
import { revise } from "./revise.js";

export interface SetOptions extends RunOptions {
  /** A field's id or label. */
  field: string;
  /** Text, or a row for each entry of a list or each chosen option. */
  value: string | string[][];
}

/** Gives one field the user's own answer. No writer runs, and no other answer changes. */
export function set(options: SetOptions): Promise<Result> {
  return revise(options, {
    action: "set",
    write: async (job, work) => {
      const answer = userAnswer(fieldNamed(job.analysis, options.field), options.value);
      return { ...work, answers: withAnswers(work.answers, [answer]) };
    },
  });
}
