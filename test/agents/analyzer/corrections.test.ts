import { describe, expect, it } from "vitest";
import { Addresses } from "../../../agents/analyzer/addresses.js";
import type { Analysis } from "../../../agents/analyzer/analysis.js";
import { analyze } from "../../../agents/analyzer/analyze.js";
import { applyCorrections } from "../../../agents/analyzer/corrections/apply.js";
import type { Corrections } from "../../../agents/analyzer/corrections/corrections.js";
import { render } from "../../../agents/renderer/render.js";
import { openDocument } from "../../../formats/open.js";
import { textOf } from "../../../formats/walk.js";
import { buildForm, FORMATS } from "../../helpers/forms.js";
import { answerOf } from "../../helpers/writing.js";

describe.each(FORMATS)("corrections to a %s draft, in the first release's shape", (format) => {
  const template = buildForm(format, [
    "보트 등록 신청서",
    "⟦※ 파란 안내 문구는 삭제하고 작성⟧",
    [
      ["#선박명", ""],
      ["#서명", ""],
    ],
    "정박지는 ____ 항구이다.",
    "□ 어선  □ 요트",
    "운항 경위",
    "끝맺는 말",
    [
      ["#승선자", "#나이"],
      ["", ""],
      ["", ""],
    ],
  ]);
  const document = openDocument(template);
  const found = analyze(document);
  const missed: Analysis = { ...found, fields: [] };
  const { blocks, cells } = new Addresses(document);
  const paragraph = (words: string) =>
    [...blocks.values()].find((one) => one.kind === "paragraph" && one.text.includes(words))?.id ?? "";
  const [label, name, , signature] = [...cells.keys()];
  const table = document.body.findLast(({ kind }) => kind === "table")?.id ?? "";
  const apply = (analysis: Analysis, corrections: Corrections) => applyCorrections(document, analysis, [corrections]);

  it("adds fields of each kind in reading order, and they can be filled", () => {
    const { analysis, problems } = apply(missed, {
      add: [
        { kind: "list", label: "승선자", at: table, firstRow: 1, lastRow: 2 },
        { kind: "section", label: "경위", at: paragraph("운항") },
        { kind: "choice", label: "종류", at: paragraph("요트"), options: ["어선", "요트"] },
        { kind: "value", label: "정박지", at: paragraph("정박지"), blank: "____" },
        { kind: "value", label: "배", at: name },
      ],
    });
    expect([problems, analysis.fields.map(({ id }) => id)]).toEqual([[], ["배", "정박지", "종류", "경위", "승선자"]]);
    const answers = [
      answerOf("배", { kind: "value", text: "물결호" }),
      answerOf("정박지", { kind: "value", text: "새섬" }),
      answerOf("종류", { kind: "choice", selected: ["요트"] }),
      answerOf("경위", { kind: "section", markdown: "새벽에 떠났다." }),
      answerOf("승선자", { kind: "list", rows: [["갑", "41"]] }),
    ];
    const { bytes } = render({ template, analysis, answers, pictures: [] }).value;
    expect(textOf(openDocument(bytes).body)).toMatch(
      /물결호.*정박지는 새섬 항구.*□ 어선 +[^□] 요트\n운항 경위\n새벽에 떠났다.*갑\n41/s,
    );
  });

  it("drops and relabels fields, keeps text that was taken for a guide, and says so", () => {
    const other = found.fields.find(({ id, reserved }) => id !== "선박명" && !reserved)?.id ?? "";
    const { analysis, notes } = apply(found, {
      drop: [other],
      relabel: [{ field: "선박명", label: "배 이름", under: "신청인" }],
      keep: [paragraph("파란")],
    });
    expect(analysis.fields.map(({ id }) => id)).not.toContain(other);
    expect(analysis.fields[0]).toMatchObject({ id: "선박명", label: "배 이름", aliases: ["선박명"] });
    expect(analysis.removals).toEqual([]);
    expect(notes[0]?.en).toContain("선박명 → 배 이름");
  });

  it("refuses what the document does not bear out", () => {
    const { analysis, problems } = apply(found, {
      drop: ["없는-칸", "서명"],
      remove: [paragraph("끝맺는")],
      add: [
        { kind: "value", label: "x", at: "c999" },
        { kind: "value", label: "x", at: label },
        { kind: "value", label: "x", at: name },
        { kind: "value", label: "x", at: paragraph("끝맺는"), blank: "끝맺는" },
        { kind: "list", label: "x", at: table, firstRow: 0, lastRow: 9 },
      ],
    });
    expect(analysis).toEqual(found);
    expect(problems).toHaveLength(8);
  });

  it("cannot open a signature cell by calling it something else", () => {
    const { analysis } = apply(missed, { add: [{ kind: "value", label: "이름", at: signature }] });
    expect(analysis.fields[0]?.reserved).toBe("signature");
  });
});
