import { expect, it } from "vitest";
import { fill, type Writer } from "../../../pipeline/doors/index.js";
import { documentText, Project } from "../../helpers/project.js";
import { answerOf } from "../../helpers/writing.js";

it("lets the form's own wording and a stored working through the gates", async () => {
  const form = [
    "**신청서**",
    [
      ["#기간", ""],
      ["#비율", ""],
    ],
    "Harbor Fund의 협약은 11개월 동안 이어집니다.",
  ];
  const project = new Project("docx", form, "총액은 186,000원이고 그 가운데 70,000원을 신청한다.");
  const evidence = [{ source: "calculation", place: "", quote: "70,000 ÷ 186,000 × 100 = 38%" }];
  const writer: Writer = {
    name: "test",
    write: async ({ fields: [period, share] }) => ({
      answers: [
        answerOf(period?.id ?? "", { kind: "value", text: "11개월 (Harbor Fund)" }),
        answerOf(share?.id ?? "", { kind: "value", text: "38%" }, { evidence }),
      ],
      questions: [],
      figures: [],
      warnings: [],
    }),
  };
  const { document, gates } = await fill({ ...project.options, writer });
  expect(documentText(document)).toMatch(/11개월 \(Harbor Fund\)[\s\S]*38%/);
  expect(gates.find(({ id }) => id === "QG12")?.status).toBe("pass");
});
