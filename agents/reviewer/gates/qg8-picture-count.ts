import type { Fix } from "../fixes/plan.js";
import { insertedPictures } from "../reading/pictures.js";
import { fail, type Gate, pass } from "./gate.js";
import { noRoom, notALongPlan } from "./long-plan.js";

const ID = "QG8";

const planMore: Fix = async (plan, { moreFigures, mask }) => {
  if (!moreFigures || plan.asked.includes(ID) || plan.shortenings > 0) return plan;
  const known = new Set(plan.figures.map(({ id }) => id));
  const added = (await moreFigures(plan.answers)).filter(({ id }) => !known.has(id));
  return {
    ...plan,
    figures: [...plan.figures, ...mask({ answers: [], figures: added }).figures],
    asked: [...plan.asked, ID],
  };
};

export const pictureCount: Gate = {
  id: ID,
  measure(subject) {
    const exemption = notALongPlan(subject);
    if (exemption) return exemption;
    const count = insertedPictures(subject).length;
    const least = subject.thresholds.pictures;
    if (count >= least) return pass(`${count} pictures.`, `그림이 ${count}개입니다.`);
    return (
      noRoom(subject) ??
      fail(
        `${count} of ${least} pictures. Add photos, or tables of numbers and dates that can be charted.`,
        `그림이 ${least}개 기준에 ${count}개입니다. 사진이나, 도표로 그릴 수치·일정 표를 보태 주세요.`,
        planMore,
      )
    );
  },
};
