import { cpSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { set } from "../../pipeline/commands/improve/set.js";
import { undo } from "../../pipeline/commands/improve/undo.js";
import { status } from "../../pipeline/commands/status.js";
import { fill } from "../../pipeline/doors/index.js";
import { documentText, Project } from "../helpers/project.js";

/** The fixture is never made again: it stands for the workspaces that users already have. */
function copyOfFixture() {
  const project = new Project();
  cpSync(new URL("../fixtures/workspace-v1", import.meta.url), project.root, { recursive: true });
  const paths = {
    template: project.path("form.docx"),
    sources: project.path("sources"),
    workspace: project.path("workspace"),
  };
  return { ...project.options, ...paths };
}

describe("a workspace of format 1", () => {
  it("opens in another place, and reruns without a change", async () => {
    const options = copyOfFixture();
    expect(status(options)).toMatchObject({ revision: 2, edited: [], filled: { figures: 1 } });
    expect((await fill(options)).unchanged).toBe(true);
  });

  it("takes a new answer beside its stored answers and picture", async () => {
    const result = await set({ ...copyOfFixture(), field: "Website", value: "teas.example" });
    expect(documentText(result.document)).toMatch(/Invented Teas[\s\S]*1 Invented Lane[\s\S]*teas\.example/);
    expect(result.filled.figures).toBe(1);
  });

  it("undoes to its first revision", async () => {
    const text = documentText((await undo(copyOfFixture())).document);
    expect([text.includes("Invented Teas"), text.includes("Invented Lane")]).toEqual([true, false]);
  });
});
