import { enrichment } from "../fixes/enrich.js";
import { spelled } from "../reading/text.js";
import { type Gate, pass } from "./gate.js";
import { fallsShort, lengthOfText, narrativeSections, notALongPlan } from "./long-plan.js";

export const textLength: Gate = {
  id: "QG1",
  measure(subject) {
    const exemption = notALongPlan(subject);
    if (exemption) return exemption;
    const length = lengthOfText(subject);
    const least = subject.thresholds.characters;
    if (length >= least) return pass(`${spelled(length)} characters.`, `${spelled(length)}자입니다.`);
    const sections = narrativeSections(subject);
    const shortfall = {
      en: `${spelled(length)} of ${spelled(least)} characters.`,
      ko: `${spelled(least)}자 기준에 ${spelled(length)}자입니다.`,
    };
    return fallsShort(subject, shortfall, enrichment(subject, sections, ((least - length) * 2) / sections.length));
  },
};
