import { readdirSync, readFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { freeName, listFolder } from "../../../agents/ingestor/folder.js";
import { noteOf, withNotedUnits } from "../../../agents/ingestor/meaning/units.js";
import type { PrepareOptions } from "../../../agents/ingestor/prepare.js";
import { readSource } from "../../../agents/ingestor/read.js";
import type { Source } from "../../../agents/ingestor/source.js";
import { isTotalRow } from "../../../agents/ingestor/tables/totals.js";
import { DokkitError } from "../../../support/errors.js";
import { hashOf, safeName } from "../../../workspace/files.js";
import { isInside } from "../../context/confinement.js";
import { isFolder, readInput } from "../../context/inputs.js";
import type { Log } from "../../context/run.js";
import { readSources } from "../../context/source-paths.js";

type Origin = { folder: string } | { table: string; row: number; facts: string[] };

/** `name` is safe as a file name, and unique on a file system that ignores case. */
export type Applicant = Origin & { name: string };

function named(origins: [wish: string, origin: Origin][]): Applicant[] {
  const taken = new Set<string>();
  const copies = new Map<string, number>();
  return origins.map(([wish, origin]) => {
    const stem = safeName(wish);
    let name = stem;
    while (taken.has(name.toLowerCase())) {
      copies.set(stem, (copies.get(stem) ?? 1) + 1);
      name = `${stem}-${copies.get(stem)}`;
    }
    taken.add(name.toLowerCase());
    return { ...origin, name };
  });
}

/** `others` are the workspace and the shared sources, which may lie among the applicants. */
function inFolder(folder: string, others: string[], log: Log): Applicant[] {
  const entries = readdirSync(folder, { withFileTypes: true })
    .filter(
      ({ name }) =>
        !/^[.~]|^(__MACOSX|thumbs\.db|desktop\.ini)$/i.test(name) &&
        !others.some((other) => isInside(resolve(folder, name), resolve(other))),
    )
    .sort((a, b) => (a.name < b.name ? -1 : 1));
  const loose = entries.filter((entry) => !entry.isDirectory()).map(({ name }) => name);
  if (loose.length > 0) {
    log.warnings.push({
      en: `Only folders count as applicants, so these files and links were not read: ${loose.join(", ")}. Name what all need after the applicants, as shared sources.`,
      ko: `폴더만 신청자로 보므로 다음 파일과 링크는 읽지 않았습니다: ${loose.join(", ")}. 모두에게 필요한 자료는 명령에서 신청자 뒤에 공통 자료로 적어 주세요.`,
    });
  }
  return named(
    entries.filter((entry) => entry.isDirectory()).map(({ name }) => [name, { folder: join(resolve(folder), name) }]),
  );
}

async function inTable(path: string, log: Log): Promise<Applicant[]> {
  const table = basename(path).normalize("NFC");
  const blocks = withNotedUnits(log.take(await readSource(table, readInput(path)))?.blocks ?? []);
  const found = blocks.find((block) => block.kind === "table");
  if (!found) return [];
  const unread = blocks.filter((block) => block !== found && block.kind !== "heading" && !noteOf(block));
  if (unread.length > 0) {
    const places = unread
      .slice(0, 5)
      .map(({ place }) => place)
      .join(", ");
    log.warnings.push({
      en: `Only the first table of ${table} was read, and not ${places}. Keep one header row and one row for each document.`,
      ko: `${table}에서 첫 번째 표만 읽었고 ${places} 부분은 읽지 않았습니다. 머리글 한 행 아래에 문서마다 한 행씩 적어 주세요.`,
    });
  }
  const { header } = found;
  const totals = found.rows.filter((_, index) => isTotalRow(found.rows, index));
  const rows = found.rows.filter((row) => !totals.includes(row));
  if (totals.length > 0) {
    const names = [...new Set(totals.map((row) => row.find(Boolean)))].join(", ");
    log.warnings.push({
      en: `Rows of totals in ${table} are no applicants, and got no document: ${names}.`,
      ko: `${table}의 합계 행은 신청자가 아니어서 문서를 만들지 않았습니다: ${names}.`,
    });
  }
  const naming = Math.max(
    0,
    header.findIndex((_, column) => rows.some((row, index) => row[column] !== `${index + 1}`)),
  );
  return named(
    rows.map((cells, index) => {
      const facts = header.flatMap((label, column) => (label && cells[column] ? [`${label}: ${cells[column]}`] : []));
      return [cells[naming] || `${index + 1}`, { table, row: index + 1, facts }];
    }),
  );
}

export async function listApplicants(path: string, others: string[], log: Log): Promise<Applicant[]> {
  const applicants = isFolder(path) ? inFolder(path, others, log) : await inTable(path, log);
  if (applicants.length > 0) return applicants;
  const causes = (language: "en" | "ko"): string => log.warnings.map((warning) => `\n${warning[language]}`).join("");
  throw new DokkitError("sources", {
    en: `${path} holds no applicant. Give a folder with one folder for each, or a CSV or XLSX with a header and one row for each.${causes("en")}`,
    ko: `${path}에 신청자가 없습니다. 신청자별 폴더가 든 폴더나, 머리글과 신청자별 행이 있는 CSV 또는 XLSX를 지정해 주세요.${causes("ko")}`,
  });
}

/** Changes whenever what the applicant handed in does. */
export async function digestOf(applicant: Applicant, exclude: string[]): Promise<string> {
  if ("facts" in applicant) return hashOf(applicant.facts.join("\n"));
  const { value: files } = await listFolder(applicant.folder, exclude);
  const digests = files.map(({ name, path }) => {
    try {
      return `${name} ${hashOf(readFileSync(path))}`;
    } catch {
      // Reading the sources reports it.
      return name;
    }
  });
  return hashOf(digests.join("\n"));
}

/** A row becomes a source that holds that row alone, so no writer ever sees another applicant. */
export async function sourcesFor(applicant: Applicant, log: Log, options: PrepareOptions): Promise<Source[]> {
  if ("folder" in applicant) return log.take(await readSources(applicant.folder, options));
  const { table, row, facts } = applicant;
  const blocks = facts.map((text) => ({ kind: "item" as const, place: `row ${row}`, depth: 0, text }));
  return [{ name: table, hash: hashOf(facts.join("\n")), blocks, pictures: [], notes: [] }];
}

export function withShared(own: Source[], shared: Source[]): Source[] {
  const names = new Set(own.map(({ name }) => name));
  const others = shared.filter(({ hash }) => !own.some((source) => source.hash === hash));
  return [...own, ...others.map((source) => ({ ...source, name: freeName(source.name, names) }))];
}
