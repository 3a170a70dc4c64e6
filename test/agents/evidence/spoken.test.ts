import { expect, test } from "vitest";
import { createGrounding } from "../../../agents/evidence/ground.js";
import { analysisOf, answerOf, sourceOf, valueField } from "../../helpers/writing.js";

const { untraced } = createGrounding([
  sourceOf(
    "chat.txt",
    "2026년 2월 25일 대화",
    "27일 금요일에 낼게. 교육은 9일 동안 들었어.",
    "받은 건 18일이네. 19일 날짜로 낼게요.",
    "계약은 2028년 2월 말일까지.",
  ),
  sourceOf(
    "mail.txt",
    "Sent: 11 March 2026",
    "I will file it tomorrow, the 12th.",
    "We are free on 14, 16 or 22 July 2026.",
    "전세금은 1억 2천이다.",
  ),
]);

test.each([
  "2026년 2월 27일",
  "2026. 2. 18.",
  "2026년 2월 19일",
  "2028. 2. 29.",
  "12 March 2026",
  "14 July 2026",
  "120,000,000원",
])("%s is what the sources say in their own way", (date) => {
  expect(untraced(date)).toEqual([]);
});

test.each(["2026년 3월 27일", "2026년 2월 9일", "2028년 2월 28일", "2026년 2월 12일"])("%s is not", (date) => {
  expect(untraced(date)).toEqual([date]);
});

test("an amount that a chat gives without its 만 holds with its working, and a brother has the family's surname", () => {
  const family = sourceOf("chat.txt", "아버지 여상구, 나 여은솔, 오빠 은호는 대졸", "남은 건 900");
  const { ground, work, untraced } = createGrounding([family], analysisOf([valueField("성명")]));
  expect(untraced("9,000,000원")).toEqual(["9,000,000원"]);
  expect(untraced("9,000,000원", work(["900 × 10,000 = 9,000,000원"]).evidence)).toEqual([]);
  const dropped = (text) => ground(answerOf("성명", { kind: "value", text })).dropped;
  expect(["여은호", "김은호", "여은찬"].map(dropped)).toEqual([[], ["김은호"], ["여은찬"]]);
});

test("a heading that was written with nothing under it stays, and one that loses its text goes", () => {
  const text = "### 교육\n- 99곳에서 들었다\n### 계약\n### 전세금은 1억 2천";
  const { ground } = createGrounding([sourceOf("a.txt", "전세금은 1억 2천이다.")]);
  expect(ground(answerOf("a", { kind: "section", markdown: text })).answer.markdown).toBe(
    "### 계약\n### 전세금은 1억 2천",
  );
});

test("units may be short, a small m is millions in money, and a code may be put right by its ending", () => {
  const { untraced } = createGrounding([
    sourceOf(
      "a.txt",
      "Hold $2m cover for a 3m wall, 45 mins each.",
      "Drive EX-SS-2208, line 010-0000-1234, room 4410.",
    ),
    sourceOf("b.txt", "끝자리가 2208이 아니라 2280입니다.", "전화는 1234 말고 1243"),
  ]);
  const said = ["45 minutes", "$2 million", "$2,000,000", "EX-SS-2280", "010-0000-1243"];
  const unsaid = ["3 million", "EX-SS-4410", "010-0000-2280"];
  expect([...said, ...unsaid].filter((text) => untraced(text).length > 0)).toEqual(unsaid);
});
