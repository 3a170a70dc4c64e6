import { languageOf } from "../../../support/message.js";
import { PERIOD_ENDS } from "../../analyzer/labels.js";
import type { Fact } from "./material.js";
import { isOneDay, sidesOf } from "./shapes.js";
import { termSet } from "./similarity.js";

/** A first name and a surname in one group also answer a field that asks for the name. */
function fullNames(facts: Fact[]): Fact[] {
  return facts
    .filter(({ key }) => termSet(key).has("#given"))
    .flatMap((given) => {
      const family = facts.find(({ key, group }) => group === given.group && termSet(key).has("#family"));
      return family ? [{ ...given, key: "Name", value: `${given.value} ${family.value}` }] : [];
    });
}

/** A period also gives its first and its last day. */
function endsOfPeriods(facts: Fact[]): Fact[] {
  return facts.flatMap((fact) => {
    const days = fact.inTable ? [] : sidesOf(fact.value);
    if (days.length !== 2 || !days.every(isOneDay)) return [];
    return PERIOD_ENDS[languageOf(fact.key)].map((end, at) => ({
      ...fact,
      key: `${fact.key} ${end}`,
      value: days[at] ?? "",
      onlyFor: at === 0 ? "#start" : "#expiry",
    }));
  });
}

/** A start and an end in one group also give the period. */
function periods(facts: Fact[]): Fact[] {
  const isDay = ({ key, value, inTable }: Fact, term: string): boolean =>
    !inTable && termSet(key).has(term) && isOneDay(value);
  return facts
    .filter((fact) => isDay(fact, "#start"))
    .flatMap((start) => {
      const end = facts.find((fact) => fact.group === start.group && isDay(fact, "#expiry"));
      const [key, joint] = languageOf(start.key) === "ko" ? ["기간", "~"] : ["period", "to"];
      return end ? [{ ...start, key, value: `${start.value} ${joint} ${end.value}`, onlyFor: "#period" }] : [];
    });
}

/** What the facts say when taken apart or together, with nothing added. */
export function derivedFacts(facts: Fact[]): Fact[] {
  return [fullNames, endsOfPeriods, periods].flatMap((derive) => derive(facts));
}
