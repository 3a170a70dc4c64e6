import type { Usage } from "../../../agents/models/usage.js";
import type { Message } from "../../../support/message.js";
import { type Data, hashOf } from "../../../workspace/files.js";
import { keep } from "../../../workspace/publish.js";
import { batchRecordSchema } from "../../../workspace/schemas.js";
import type { Workspace } from "../../../workspace/workspace.js";

/** One applicant's line of the summary. `document` and `pdf` are file names in the batch's folder. */
export interface Entry {
  name: string;
  status: "written" | "unchanged" | "failed";
  document: string | null;
  pdf: string | null;
  answered: number;
  /** The labels of the fields that are still open. */
  questions: string[];
  failedGates: string[];
  warnings: Message[];
  error?: Message;
  usage?: Usage;
}

interface Done {
  /** The digest of all that the files were made from. */
  key: string;
  files: Record<string, string>;
  entry: Entry;
}

export function failed(name: string, error: Message): Entry {
  return {
    name,
    status: "failed",
    document: null,
    pdf: null,
    answered: 0,
    questions: [],
    failedGates: [],
    warnings: [],
    error,
  };
}

/** What a batch remembers of one applicant. It is written after the files, so a stop at any moment repeats no more than one. */
export class Ledger {
  private readonly done: Done | undefined;

  constructor(
    private readonly workspace: Workspace,
    private readonly folder: string,
    private readonly name: string,
  ) {
    try {
      this.done = workspace.readJson<Done>(this.path, batchRecordSchema);
    } catch {
      // A damaged record costs only a second filling.
      this.done = undefined;
    }
  }

  private get path(): string {
    return `${this.folder}/.done/${this.name}.json`;
  }

  /** The earlier entry, if it was made from the same inputs and its files are as it left them. */
  recall(key: string): Entry | undefined {
    if (this.done?.key !== key) return undefined;
    const whole = Object.entries(this.done.files).every(([file, digest]) => {
      const bytes = this.workspace.read(`${this.folder}/${file}`);
      return bytes !== undefined && hashOf(bytes) === digest;
    });
    return whole ? { ...this.done.entry, status: "unchanged", usage: undefined } : undefined;
  }

  /** A file that is `undefined` is taken away. One that the user edited is first moved to `kept/`. */
  save(key: string, entry: Entry, files: Record<string, Data | undefined>): Entry {
    const digests: Record<string, string> = {};
    const warnings = [...entry.warnings];
    for (const [file, data] of Object.entries(files)) {
      const name = `${this.folder}/${file}`;
      if (data !== undefined) digests[file] = hashOf(data);
      const present = this.workspace.read(name);
      if (present && ![digests[file], this.done?.files[file]].includes(hashOf(present)))
        warnings.push(keep(this.workspace, name, present));
      if (data !== undefined) this.workspace.write(name, data);
      else if (present) this.workspace.remove(name);
    }
    this.workspace.writeJson(this.path, batchRecordSchema, { key, files: digests, entry }, false);
    return { ...entry, warnings };
  }
}
