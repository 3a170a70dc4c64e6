import { expect, it } from "vitest";
import { intentOf } from "../../../../pipeline/commands/improve/intent.js";

it.each([
  ["시장분석 섹션을 더 풍부하게", { kind: "length", way: "more", subject: "시장분석" }],
  ["팀 소개를 좀 짧게 줄여 주세요", { kind: "length", way: "less", subject: "팀 소개" }],
  ["Make the market section shorter.", { kind: "length", way: "less", subject: "market" }],
  ["전체적으로 더 자세하게 써줘", { kind: "length", way: "more", subject: "" }],
  ["이미지를 더 넣어줘", { kind: "figures", way: "more", subject: "" }],
  ["Remove the charts from the team section", { kind: "figures", way: "remove", subject: "team" }],
  ["Change the phone number to 010-0000-1234.", { kind: "change", name: "phone number", value: "010-0000-1234" }],
  ["Set company name to Tide Co., Ltd.", { kind: "change", value: "Tide Co., Ltd.", literal: false }],
  ["전화번호를 010-0000-1234로 바꿔줘", { kind: "change", name: "전화번호", value: "010-0000-1234", literal: true }],
  ["주소를 '세종대로'로 변경해 주세요", { kind: "change", name: "주소", value: "세종대로" }],
  ["Change the title to something catchier", { kind: "other" }],
  ["제목을 더 매력적으로 바꿔줘", { kind: "other" }],
])("reads %s", (instruction, intent) => {
  expect(intentOf(instruction)).toMatchObject(intent);
});
