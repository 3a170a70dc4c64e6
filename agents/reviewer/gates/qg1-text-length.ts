import { enrichment } from "../fixes/enrich.js";
import { distinctLength, spelled } from "../reading/text.js";
import { fail, type Gate, pass } from "./gate.js";
import { narrativeSections, noRoom, notALongPlan } from "./long-plan.js";

export const textLength: Gate = {
  id: "QG1",
  measure(subject) {
    const exemption = notALongPlan(subject);
    if (exemption) return exemption;
    const length = distinctLength(subject.lines.map(({ paragraph }) => paragraph.text));
    const least = subject.thresholds.characters;
    if (length >= least) return pass(`${spelled(length)} characters.`, `${spelled(length)}자입니다.`);
    const sections = narrativeSections(subject);
    const { advice, fix } = enrichment(subject, sections, ((least - length) * 2) / sections.length);
    return (
      noRoom(subject) ??
      fail(
        `${spelled(length)} of ${spelled(least)} characters. ${advice.en}`,
        `${spelled(least)}자 기준에 ${spelled(length)}자입니다. ${advice.ko}`,
        fix,
      )
    );
  },
};
