import type { Language } from "../../../support/message.js";
import type { BatchResult } from "../../commands/batch/batch.js";
import { shortPath, some, table, usageRows } from "./summary.js";

const SHOWN = 10;

export function batchText(result: BatchResult, language: Language): string {
  const { written, unchanged, failed, documents } = result;
  const failures = documents.flatMap(({ name, error }) => (error ? [`${name}: ${error[language]}`] : []));
  const [open, gated, warned] = (["questions", "failedGates", "warnings"] as const).map(
    (key) => documents.filter((entry) => entry[key].length > 0).length,
  );
  const counts = {
    en: `${written} written, ${unchanged} unchanged, ${failed} failed`,
    ko: `작성 ${written}, 변경 없음 ${unchanged}, 실패 ${failed}`,
  };
  const toSee = {
    en: `${open} with open questions, ${gated} with a failed gate, ${warned} with a warning`,
    ko: `질문이 남은 문서 ${open}, 검토에 실패한 문서 ${gated}, 주의가 있는 문서 ${warned}`,
  };
  return table(
    [
      [{ en: "Folder", ko: "폴더" }, shortPath(result.folder)],
      [{ en: "Documents", ko: "문서" }, counts[language], some(failures, SHOWN, language)],
      ...usageRows(result.usage, language),
      [{ en: "To look at", ko: "확인" }, toSee[language]],
      [{ en: "Summary", ko: "요약" }, shortPath(result.summary)],
    ],
    language,
  );
}
