import type { ImproveOptions } from "../../context/options.js";
import type { Result } from "../../context/result.js";
import { follow } from "./follow.js";
import { revise } from "./revise.js";
import { strengthen } from "./strengthen.js";

/** A better revision of the last result: all round, or in just what an instruction means. */
export function improve(options: ImproveOptions = {}): Promise<Result> {
  const instruction = options.instruction?.normalize("NFC").trim() || undefined;
  return revise(options, {
    action: "improve",
    instruction,
    write: (job, work, session) =>
      instruction ? follow(instruction, job, work, session, options.field) : strengthen(job, work, session),
  });
}
