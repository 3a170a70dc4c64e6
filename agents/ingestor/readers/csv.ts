import Papa from "papaparse";
import { decode, unfenced } from "../decode.js";
import type { Part, Reading, SourceFile } from "../reader.js";
import { plainRow } from "../tables/cells.js";
import { readSheet } from "../tables/grid.js";

const DELIMITERS = ["\t", ";", "|", ","];
const SAMPLE_ROWS = 200;

/**
 * The delimiter under which most rows are equally wide. Papa's own guess is misled by a title above the header.
 * The comma comes last, because it also stands in amounts.
 */
function delimiterOf(text: string): string {
  const scores = DELIMITERS.map((delimiter) => {
    const widths = Papa.parse<string[]>(text, { delimiter, preview: SAMPLE_ROWS }).data.map((row) => row.length);
    return Math.max(0, ...widths.map((width) => (width > 1 ? widths.filter((other) => other === width).length : 0)));
  });
  const best = Math.max(...scores);
  return (best > 0 && DELIMITERS[scores.indexOf(best)]) || ",";
}

/** Spreadsheets keep leading zeros by writing `="007"` or `'007`. */
function shown(cell: string): string {
  return cell.trim().replace(/^="(.*)"$|^'(?=[=+@-]|0\d{3})(.*)$/, "$1$2");
}

export function parseCsv(content: string, file: SourceFile): Part[] {
  const declared = /^"?sep=(.)"?\n/i.exec(content);
  const body = declared ? content.slice(declared[0].length - 1) : content;
  const delimiter = declared?.[1] ?? delimiterOf(body);
  // Papa takes a quote for text when a space stands before it.
  const text = body.replace(/"[^"]*"|([,;\t|]) +(?=")/g, (all, sign?: string) => (sign === delimiter ? sign : all));
  const { data, errors } = Papa.parse<string[]>(text, { delimiter, newline: "\n" });
  let line = 1;
  const rows = data.map((cells) => {
    const row = plainRow(`line ${line}`, cells.map(shown));
    line += cells.join("").split("\n").length;
    return row;
  });
  const broken = errors.find((error) => error.type === "Quotes");
  const parts = readSheet(rows, 1);
  const ragged = parts.find((part) => part.kind === "table" && part.header.at(-1) === "");
  const place = broken ? rows[broken.row ?? 0]?.place : ragged?.place;
  if (place) {
    file.warn({
      en: `The table at ${place} has ${broken ? "an unmatched quote" : "more cells than headers"}, so values may stand in the wrong column. Put quotes around cells that hold "${delimiter}", or save it as XLSX.`,
      ko: `${place}의 표에 ${broken ? "짝이 없는 따옴표가 있어" : "머리글보다 칸이 많은 줄이 있어"} 값이 다른 열로 밀렸을 수 있습니다. "${delimiter}"가 든 칸을 따옴표로 묶거나 XLSX로 저장해 주세요.`,
    });
  }
  return parts;
}

export async function readCsv(file: SourceFile): Promise<Reading> {
  return { parts: parseCsv(unfenced(await decode(file)), file) };
}
