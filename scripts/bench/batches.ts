import { cpSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import Papa from "papaparse";
import { findLibreOffice } from "../../formats/libreoffice.js";
import type { BatchResult } from "../../pipeline/commands/batch/batch.js";
import { packageRoot } from "../../support/knowledge.js";
import { type Bench, OFFLINE, type Row, ratioRow } from "./bench.js";
import { CLI, dokkit, duration, sideBySide, timed, withPeak } from "./measure.js";

const PRINTED = 20;
/** What counts as flat: the summary of 1,000 documents has to be held. */
const FLAT = 1.25;

export async function batch(bench: Bench): Promise<Row[]> {
  const values = await bench.shortValues();
  const run = (count: number): ReturnType<typeof withPeak> => {
    const rows = Array.from({ length: count }, (_, index) =>
      Object.values(values).map((value, column) => (column === 0 ? `${value} ${index}` : value)),
    );
    const table = bench.write(join(bench.folder(), "rows.csv"), Papa.unparse([Object.keys(values), ...rows]));
    return withPeak(CLI, ["batch", bench.shortForm, table, "--workspace", bench.folder(), ...OFFLINE]);
  };
  const [peer = 0] = await sideBySide(5, await bench.peer());
  const [few, many] = [await run(200), await run(1000)];
  const each = few.seconds / 200;
  const peaks = `${Math.round(many.megabytes)} MB; ${Math.round(few.megabytes)} MB`;
  return [
    ratioRow(
      "Each of 200 short forms in a batch, against a kordoc process",
      `${duration(each)}; ${duration(peer)}`,
      each / peer,
      0.1,
    ),
    ratioRow("Peak memory for 1,000, against 200", peaks, many.megabytes / few.megabytes, FLAT),
  ];
}

export async function printing(bench: Bench): Promise<Row[]> {
  const work = `A batch of ${PRINTED} DOCX with PDFs, against ${PRINTED} starts of LibreOffice`;
  const office = findLibreOffice();
  if (!office) return [{ work, measured: "not measured: no LibreOffice", result: "", target: "", met: false }];
  const example = join(packageRoot, "examples", "grant-application");
  const [applicants, scratch] = [bench.folder(), bench.folder()];
  for (let index = 0; index < PRINTED; index++)
    cpSync(join(example, "sources"), join(applicants, `${index}`), { recursive: true });
  const together = await dokkit([
    "batch",
    join(example, "form.docx"),
    applicants,
    "--workspace",
    bench.folder(),
    "--writer",
    "offline",
    "--json",
  ]);
  const { folder, documents }: BatchResult = JSON.parse(together.stdout);
  if (documents.some(({ pdf }) => !pdf)) throw new Error("The batch did not print every document.");

  const flags = [
    `-env:UserInstallation=${pathToFileURL(join(scratch, "profile"))}`,
    "--headless",
    "--convert-to",
    "pdf",
    "--outdir",
    scratch,
  ];
  const convert = (name: string | null | undefined): ReturnType<typeof timed> =>
    timed(office, [...flags, join(folder, name ?? "")]);
  // The first start builds the profile, which would flatter the batch.
  await convert(documents[0]?.document);
  const [one = 0] = await sideBySide(3, () => convert(documents[0]?.document));
  const apart = one * PRINTED;
  return [ratioRow(work, `${duration(together.seconds)}; ${duration(apart)}`, together.seconds / apart, 1 / 3)];
}
