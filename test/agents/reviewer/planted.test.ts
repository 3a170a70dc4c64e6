import { describe, expect, it, vi } from "vitest";
import type { RenderInput } from "../../../agents/renderer/input.js";
import { formOf, planted } from "./reviewing.js";

/** The renderer makes these faults impossible, so they are planted in the bytes that it returns. */
const fault = vi.hoisted(() => ({ edit: (xml: string): string => xml }));
vi.mock("../../../agents/renderer/render.js", async (original) => {
  const { render } = await original<typeof import("../../../agents/renderer/render.js")>();
  return {
    render(input: RenderInput) {
      const { value, warnings } = render(input);
      return { value: { ...value, bytes: planted(value.bytes, "word/document.xml", fault.edit) }, warnings };
    },
  };
});

const form = formOf();
const answers = [
  form.answer("기업명", "지어낸수산"),
  form.answer("배경", "바다를 지킨다."),
  form.answer("방법", "그물을 고친다."),
];

describe("QG7", () => {
  it("makes filled text that came out blue and italic black and upright", async () => {
    const style = '<w:rPr><w:i/><w:color w:val="0000FF"/></w:rPr>';
    fault.edit = (xml) => xml.replace("지어낸수산", `</w:t></w:r><w:r>${style}<w:t>$&`);
    const result = await form.run(answers);
    expect([result.status("QG7"), result.rounds]).toEqual(["pass", 1]);
    expect(result.text).toContain("지어낸수산");
  });
});

describe("QG11", () => {
  it("leaves out the one answer that breaks the file, and says so", async () => {
    fault.edit = (xml) => xml.replace(/바다를 지킨다\.<\/w:t><\/w:r>/, "$&<w:p/>");
    const result = await form.run(answers);
    expect(result.status("QG11")).toBe("pass");
    expect(result.draft.answers).toEqual([answers[0], answers[2]]);
    expect(result.warnings[0]?.en).toContain("바다를 지킨다");
  });

  it("refuses to hand over a document that lost the form's wording", async () => {
    fault.edit = (xml) => xml.replace("지원 계획서", "계획");
    await expect(form.run(answers)).rejects.toThrow(/“지원 계획서”.*Nothing was exported/);
  });
});
