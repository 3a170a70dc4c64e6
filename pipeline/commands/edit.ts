import { USER } from "../../agents/evidence/answers.js";
import { replySchemas } from "../../agents/filler/editing/reply.js";
import { type Edits, editsOf, takeEdits } from "../../agents/filler/editing/take.js";
import { schemaProblems } from "../../agents/models/task.js";
import { Vault } from "../../agents/models/vault.js";
import { DokkitError, reasonOf } from "../../support/errors.js";
import type { RunOptions } from "../context/options.js";
import type { Result } from "../context/result.js";
import { standingOf, withTaken } from "../phases/edit.js";
import { revise } from "./improve/revise.js";

export interface EditOptions extends Omit<RunOptions, "writer">, Edits {
  /** Default: the user, whose words need no source. What any other author writes is traced. */
  author?: string;
}

/** Edits as a file holds them: `{lines, edits}`, or just the list of edits. */
export function parseEdits(json: string): Edits {
  try {
    const given: unknown = JSON.parse(json);
    const { lines, edits, working } = (Array.isArray(given) ? { edits: given } : given) as Edits;
    return { lines, edits, working };
  } catch (error) {
    throw new DokkitError("usage", {
      en: `The edits are not a JSON object (${reasonOf(error)}). Mend them and try again; nothing was changed.`,
      ko: `편집 내용이 JSON 객체가 아닙니다(${reasonOf(error)}). 고쳐서 다시 해 주세요. 바뀐 내용은 없습니다.`,
    });
  }
}

/** Changes the last result at any place of the form. No writer runs. An edit that cannot be made is in `refused`. */
export async function edit({ lines, edits, working, notes, author = USER, ...options }: EditOptions): Promise<Result> {
  const given = JSON.stringify({ lines, edits, working, notes }).normalize("NFC");
  const problems = schemaProblems(replySchemas().looseSchema ?? {}, JSON.parse(given)).join(" ");
  if (problems || editsOf(JSON.parse(given)).length === 0) {
    throw new DokkitError("usage", {
      en: `Give \`lines\` as a list of texts, \`edits\` as a list of objects, or both. ${problems}`.trim(),
      ko: `\`lines\`(글의 목록)나 \`edits\`(객체의 목록)를 적어 주세요. ${problems}`.trim(),
    });
  }
  return revise(options, {
    action: "set",
    async write(job, work) {
      const reply = JSON.parse(author === USER ? given : new Vault(job.sources).restore(given)) as Edits;
      const taken = await takeEdits(await standingOf(job, work), reply, author);
      return withTaken(job, { ...work, draw: { fields: new Set(), most: 0 } }, taken);
    },
  });
}
