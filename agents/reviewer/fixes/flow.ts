import type { Block } from "../../../formats/model.js";
import type { Fix, Plan } from "./plan.js";

/** The share of spare room that stays at each try. The last gives it all back, since the page was not saved. */
const SHARES = [0.6, 0.1, 1];
/** Characters. */
const LONG_ANSWER = 1500;

/** Blocks of the form are to start a page, to stay with the next block, or to split over pages. */
export function withFlow(wish: "starts" | "kept" | "split", ids: string[]): Fix {
  const added = (known: string[]): string[] => [...new Set([...known, ...ids])];
  return (plan) =>
    wish === "split"
      ? { ...plan, breakTables: added(plan.breakTables) }
      : { ...plan, flow: { ...plan.flow, [wish]: added(plan.flow[wish]) } };
}

/** Takes spare room out of a part of the form, more with each round, to win back a page. Smaller type is no honest way under a page limit. */
export function tighten(blocks: Block[], mayShrinkType: boolean): Fix {
  const [from = "", to = ""] = [blocks[0]?.id, blocks.at(-1)?.id];
  return (plan) => {
    const share = SHARES[plan.asked.filter((key) => key === `tighten ${from}`).length];
    if (share === undefined) return plan;
    // Among pages of argument, one in smaller type would stand out.
    const compact =
      mayShrinkType &&
      share !== SHARES[0] &&
      !plan.answers.some((answer) => answer.kind === "section" && answer.markdown.length > LONG_ANSWER) &&
      plan.figures.length < 2;
    const others = plan.flow.tightened.filter((one) => one.from !== from);
    const tightened = share < 1 ? [...others, { from, to, share, compact }] : others;
    return { ...plan, flow: { ...plan.flow, tightened }, asked: [...plan.asked, `tighten ${from}`] };
  };
}

/** Gives back all the room that was taken, for good. */
export function loosened(plan: Plan): Plan {
  if (plan.flow.tightened.length === 0) return plan;
  const spent = plan.flow.tightened.flatMap(({ from }) => SHARES.map(() => `tighten ${from}`));
  return { ...plan, flow: { ...plan.flow, tightened: [] }, asked: [...plan.asked, ...spent] };
}
