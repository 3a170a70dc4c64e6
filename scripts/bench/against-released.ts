import { type Bench, OFFLINE, type Row, ratioRow } from "./bench.js";
import { CLI, duration, type Measured, median, node, sideBySide, withPeak } from "./measure.js";
import { releasedCli } from "./released.js";

const PLAN_CASE = "pre-startup";
const WITH_PDF = ["--writer", "offline"];
const MOST_MEGABYTES = 600;
const SHORT_ROUNDS = 7;

function versus(work: string, [before = 0, now = 0]: number[], most: number): Row {
  return ratioRow(`${work}, against the release`, `${duration(now)}; ${duration(before)}`, now / before, most);
}

export async function short(bench: Bench): Promise<Row[]> {
  const [released, peer] = [await releasedCli(bench), await bench.peer()];
  const fill = (cli: string) => (): Promise<Measured> =>
    node(cli, bench.shortForm, bench.shortSources, "--workspace", bench.folder(), ...OFFLINE);
  const times = await sideBySide(SHORT_ROUNDS, fill(released), fill(CLI), peer, () => node("-e", "0"));
  const [, own = 0, kordoc = 0, bare = 0] = times;
  const measured = `${duration(own)}; ${duration(kordoc)}; \`node -e 0\` ${duration(bare)}`;
  return [
    versus("`bid-staff-career.hwpx`, `--no-pdf`", times, 0.7),
    ratioRow("The same, against kordoc", measured, own / kordoc, 1.2),
  ];
}

export async function plan(bench: Bench): Promise<Row[]> {
  const sides = [await releasedCli(bench), CLI].map((cli) => ({ cli, workspace: "" }));
  const inputs = [bench.form(`${PLAN_CASE}.hwp`), bench.sources(PLAN_CASE), ...WITH_PDF];
  const fills = await sideBySide(
    3,
    ...sides.map((side) => () => {
      side.workspace = bench.folder();
      return node(side.cli, ...inputs, "--workspace", side.workspace);
    }),
  );
  // Every round sets a new value, so that one page is always new.
  let round = 0;
  const sets = await sideBySide(
    3,
    ...sides.map(
      ({ cli, workspace }) =>
        () =>
          node(cli, "set", "창업아이템명", `시험 ${++round}`, "--workspace", workspace),
    ),
  );
  return [versus("`pre-startup.hwp` with its PDF", fills, 0.5), versus("`set` on it, with its PDF", sets, 0.4)];
}

export async function large(bench: Bench): Promise<Row[]> {
  const inputs = [bench.form("iitp-rnd-plan-2026.hwpx"), bench.sources(PLAN_CASE), ...WITH_PDF];
  const sides = [await releasedCli(bench), CLI].map((cli) => ({ cli, peaks: [] as number[] }));
  const times = await sideBySide(
    3,
    ...sides.map(({ cli, peaks }) => async () => {
      const run = await withPeak(cli, [...inputs, "--workspace", bench.folder()]);
      peaks.push(Math.round(run.megabytes));
      return run;
    }),
  );
  const [before = [], now = []] = sides.map(({ peaks }) => peaks);
  return [
    versus("`iitp-rnd-plan-2026.hwpx` with its PDF", times, 0.4),
    {
      work: "Its peak memory",
      measured: `${now.join(", ")} MB; the release ${median(before)} MB`,
      result: `${median(now)} MB`,
      target: `at most ${MOST_MEGABYTES} MB`,
      met: median(now) <= MOST_MEGABYTES,
    },
  ];
}
