import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { convertWithLibreOffice, findLibreOffice } from "../../formats/libreoffice.js";
import { fill } from "../../pipeline/doors/index.js";
import { documentText, Project } from "../helpers/project.js";

const example = (name, form, pdf) =>
  fill({ ...new Project().options, template: `examples/${name}/${form}`, sources: `examples/${name}/sources`, pdf });
const failing = ({ gates }) => gates.filter(({ status }) => status === "fail");

test("the Korean example passes every gate as HWPX, with its figures and a PDF", async () => {
  const result = await example("business-plan", "form.hwpx", true);
  expect(failing(result)).toEqual([]);
  expect(result.gates.filter(({ id }) => ["QG8", "QG15"].includes(id)).map(({ status }) => status)).toEqual([
    "pass",
    "pass",
  ]);
  expect(readFileSync(result.pdf, "latin1")).toMatch(/^%PDF/);
  expect(documentText(result.document)).not.toMatch(/작성 목차|파란색/);
});

describe.skipIf(!findLibreOffice())("with LibreOffice (skipped without it)", () => {
  test("the English example is filled whole and passes every gate", async () => {
    const result = await example("grant-application", "form.docx", true);
    expect([failing(result), result.questions]).toEqual([[], []]);
    expect(result.gates.find(({ id }) => id === "QG15").status).toBe("pass");
  });

  test("a .doc template gives a filled DOCX", async () => {
    const project = new Project();
    const template = project.write(
      "옛 서식.doc",
      await convertWithLibreOffice(readFileSync("examples/grant-application/form.docx"), "doc"),
    );
    const { document } = await fill({ ...project.options, template, sources: "examples/grant-application/sources" });
    expect(document).toMatch(/옛 서식\.docx$/);
    expect(documentText(document)).toMatch(/Mailing address\n27 Tinsmith Lane/);
  });
});
