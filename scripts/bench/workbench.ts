import { parse } from "node:path";
import { type Bench, type Row, ratioRow } from "./bench.js";
import { CLI, dokkit, duration, type Measured, node, sideBySide } from "./measure.js";
import { releasedCli } from "./released.js";
import { Served } from "./served.js";

const ROUNDS = 5;
const TARGETS = { "pre-startup.hwp": 1 / 8, "ko-yechang-2025.docx": 1 / 3 };

async function clocked(work: () => Promise<unknown>): Promise<Measured> {
  const started = performance.now();
  await work();
  return { seconds: (performance.now() - started) / 1000, stdout: "", stderr: "" };
}

async function editAgainstReleased(bench: Bench, released: string, form: string, most: number): Promise<Row> {
  const fill = [bench.form(form), bench.sources(parse(form).name), "--writer", "offline", "--workspace"];
  const [old, own] = [bench.folder(), bench.folder()];
  await node(released, ...fill, old);
  await dokkit([...fill, own]);
  const served = await Served.start(CLI, own);
  try {
    let view = await served.view();
    await served.ask("places");
    const field = view.items.find(({ kind, state }) => kind === "value" && state === "answered")?.id ?? "";
    // Every round types a new value, so that no stored page can serve.
    let round = 0;
    const toNewPage = async (): Promise<void> => {
      const known = new Set(view.pages.map(({ key }) => key));
      await served.run({ do: "set", field, value: `시험 ${round}` }, view.revision);
      view = await served.view();
      const changed = view.pages.filter(({ key }) => !known.has(key));
      if (changed.length === 0) throw new Error("The edit changed no page");
      await Promise.all(changed.map(async ({ key }) => (await served.send(`pages/${key}`)).arrayBuffer()));
    };
    const [before = 0, page = 0, marks = 0] = await sideBySide(
      ROUNDS,
      () => node(released, "set", field, `시험 ${++round}`, "--workspace", old),
      () => clocked(toNewPage),
      () => clocked(() => served.ask("places")),
    );
    const measured = `${duration(page)}; ${duration(before)}. The marks follow in ${duration(marks)}`;
    return ratioRow(
      `An edit to its new page on \`${form}\`, against the released \`set\``,
      measured,
      page / before,
      most,
    );
  } finally {
    await served.stop();
  }
}

export async function workbench(bench: Bench): Promise<Row[]> {
  const released = await releasedCli(bench);
  const rows: Row[] = [];
  for (const [form, most] of Object.entries(TARGETS)) rows.push(await editAgainstReleased(bench, released, form, most));
  return rows;
}
