import { describe, expect, test } from "vitest";
import { analyze } from "../../../../agents/analyzer/analyze.js";
import { findPlaces } from "../../../../agents/exporter/places/places.js";
import { print } from "../../../../agents/exporter/print.js";
import { render } from "../../../../agents/renderer/render.js";
import { keepLibreOfficeWarm } from "../../../../formats/libreoffice/resident.js";
import { findLibreOffice } from "../../../../formats/libreoffice.js";
import { openDocument } from "../../../../formats/open.js";
import { paragraphsIn, tablesIn } from "../../../../formats/walk.js";
import { squeeze } from "../../../../support/text.js";
import { buildForm, FORMATS } from "../../../helpers/forms.js";

const FORM = [
  "**1. 사업 내용**",
  "⟦※ 사업의 내용을 구체적으로 작성⟧",
  "",
  "**2. 팀 구성**",
  [
    ["#성명", "#직위"],
    ["", ""],
    ["", ""],
  ],
  "\f신청인 정보",
  [
    ["#기업명", "", ""],
    ["#주소", "", "<"],
  ],
  "담당자: ________   연락처: ________",
];

const CONTENTS = {
  사업: { kind: "section", markdown: "첫째 문단이다.\n\n둘째 문단이다." },
  팀: { kind: "list", rows: ["가람", "나래", "다솜"].map((name) => [name, "이사"]) },
  기업명: { kind: "value", text: "물결상회" },
  담당자: { kind: "value", text: "라온" },
  연락처: { kind: "value", text: "02-555-0100" },
};

describe.each(FORMATS)("the places on the pages of a %s", (format) => {
  test.skipIf(format === "docx" && !findLibreOffice())(
    "hold just the words that are printed there",
    async (context) => {
      context.onTestFinished(keepLibreOfficeWarm());
      const template = buildForm(format, FORM);
      const form = openDocument(template);
      const analysis = analyze(form);
      const idOf = (word) => analysis.fields.find(({ label }) => label.includes(word)).id;
      const answers = Object.entries(CONTENTS).map(([word, content]) => ({
        ...content,
        field: idOf(word),
        evidence: [],
      }));
      const document = render({ template, analysis, answers, pictures: [] }).value.bytes;
      const { fields, spots, nodes } = await findPlaces({ template, form, analysis, answers, document });

      const { layout } = (await print(document, { template })).value;
      const textIn = (areas) =>
        areas.map(({ page, left, top, right, bottom }) => {
          const { lines, width, height } = layout[page];
          const level = lines.filter(
            (line) => (line.top + line.bottom) / 2 > top * height && (line.top + line.bottom) / 2 < bottom * height,
          );
          const within = (x) => x + 2 > left * width && x + 2 < right * width;
          return squeeze(
            level.map(({ text, starts }) => [...text].filter((_, at) => within(starts[at])).join("")).join(""),
          );
        });
      expect(Object.keys(CONTENTS).map((word) => textIn(fields[idOf(word)]))).toEqual([
        ["첫째문단이다.둘째문단이다."],
        [expect.toSatisfy((text) => [...text].sort().join() === [..."가람나래다솜이사이사이사"].sort().join())],
        ["물결상회"],
        ["라온"],
        ["02-555-0100"],
      ]);

      // Its id in the filled document is another, since rows and paragraphs came in before it.
      const heading = paragraphsIn(form.body).find(({ text }) => text === "신청인 정보");
      const spot = spots.find(({ at }) => at === heading.id);
      expect([spot.areas[0].page, textIn(spot.areas), textIn(spot.words)]).toEqual([
        1,
        ["신청인정보"],
        ["신청인", "정보"],
      ]);

      const [, named, spare] = tablesIn(form.body)[1].rows[0];
      const [empty] = spots.find(({ at }) => at === spare.id).areas;
      expect(empty.left).toBeCloseTo(nodes[named.id][0].right, 2);
      expect(empty.top).toBeCloseTo(nodes[named.id][0].top, 2);
      expect((empty.right - empty.left) * layout[1].width).toBeCloseTo(spare.width, -1);
    },
  );
});
