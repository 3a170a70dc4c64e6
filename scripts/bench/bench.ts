import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import type { Analysis } from "../../agents/analyzer/analysis.js";
import type { Answer } from "../../agents/evidence/answers.js";
import { dokkit, type Measured, node, npm } from "./measure.js";

export interface Row {
  work: string;
  measured: string;
  result: string;
  target: string;
  met: boolean;
}

export const OFFLINE = ["--writer", "offline", "--no-pdf"];

const PEER = "kordoc@4.14";
const SHORT_CASE = "bid-staff-career";

/** What the benchmarks share: the real forms, a temporary folder, and the short case that others are measured by. */
export class Bench {
  readonly shortForm: string;
  readonly shortSources: string;
  private folders = 0;
  private installedPeer: Promise<() => Promise<Measured>> | undefined;

  constructor(
    private readonly data: string,
    private readonly temporary: string,
  ) {
    this.shortForm = this.form(`${SHORT_CASE}.hwpx`);
    this.shortSources = this.sources(SHORT_CASE);
  }

  form(name: string): string {
    return join(this.data, "forms", name);
  }

  sources(name: string): string {
    return join(this.data, "cases", name, "sources");
  }

  folder(): string {
    return join(this.temporary, `${++this.folders}`);
  }

  write(path: string, text: string): string {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
    return path;
  }

  /** Each fill gets a new workspace, so that nothing is cached. */
  fill(form: string, sources: string, workspace: string = this.folder()): Promise<Measured> {
    return dokkit([form, sources, "--workspace", workspace, ...OFFLINE]);
  }

  async answers(form: string, sources: string): Promise<{ analysis: Analysis; answers: Answer[] }> {
    const workspace = this.folder();
    await this.fill(form, sources, workspace);
    const read = <T>(name: string): T => JSON.parse(readFileSync(join(workspace, name), "utf8"));
    return { analysis: read("analysis.json"), answers: read("answers.json") };
  }

  /** The short case's values by label, as the peer and a batch take them. */
  async shortValues(): Promise<Record<string, string>> {
    const { analysis, answers } = await this.answers(this.shortForm, this.shortSources);
    const labels = new Map(analysis.fields.map(({ id, label }) => [id, label]));
    return Object.fromEntries(
      answers.flatMap((answer) => (answer.kind === "value" ? [[labels.get(answer.field), answer.text]] : [])),
    );
  }

  /** A run of kordoc on the short case. */
  peer(): Promise<() => Promise<Measured>> {
    this.installedPeer ??= this.installPeer();
    return this.installedPeer;
  }

  private async installPeer(): Promise<() => Promise<Measured>> {
    const folder = this.folder();
    const values = this.write(join(folder, "values.json"), JSON.stringify(await this.shortValues()));
    await npm("install", PEER, "--prefix", folder, "--omit=optional", "--ignore-scripts");
    const cli = join(folder, "node_modules/kordoc/dist/cli.js");
    return () => node(cli, "fill", this.shortForm, "-j", values, "-o", join(folder, "out.hwpx"));
  }
}

export function ratioRow(work: string, measured: string, ratio: number, most: number): Row {
  return {
    work,
    measured,
    result: `${ratio.toFixed(2)}×`,
    target: `at most ${Number(most.toFixed(2))}×`,
    met: ratio <= most,
  };
}
