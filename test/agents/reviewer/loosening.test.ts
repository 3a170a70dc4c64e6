import { expect, test } from "vitest";
import { loosened, tighten } from "../../../agents/reviewer/fixes/flow.js";
import { planOf } from "../../../agents/reviewer/fixes/plan.js";

test("room that was given back is not taken again", async () => {
  const fix = tighten([{ id: "p1" }, { id: "p9" }], false);
  const tight = await fix(planOf({ answers: [], figures: [] }));
  expect(tight.flow.tightened).toHaveLength(1);
  expect((await fix(loosened(tight))).flow.tightened).toEqual([]);
});
