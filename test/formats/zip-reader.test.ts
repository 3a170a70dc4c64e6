import { unzipSync, zipSync } from "fflate";
import { expect, it } from "vitest";
import { readZip } from "../../formats/zip-reader.js";

const text = new TextEncoder().encode("가나다".repeat(500));
const zip = zipSync({ b: text, mimetype: [text, { level: 0 }], "빈 파일": new Uint8Array(), a: text.subarray(9) });

it("reads the wanted entries in their order, as fflate does", () => {
  expect(Object.entries(readZip(zip, () => true))).toEqual(Object.entries(unzipSync(zip)));
  expect(Object.keys(readZip(zip, ({ name }) => name !== "b"))).toEqual(["mimetype", "빈 파일", "a"]);
});

it("unpacks no more than the size that an entry states", () => {
  const lying = Buffer.from(zip);
  lying.writeUInt32LE(30, lying.indexOf("PK\x01\x02") + 24);
  const outcome = (read: () => Record<string, Uint8Array>): number | string => {
    try {
      return read().b.length;
    } catch (error) {
      return error.message;
    }
  };
  expect(outcome(() => readZip(lying, () => true))).toBe(outcome(() => unzipSync(lying)));
  expect(outcome(() => readZip(lying, () => true))).not.toBe(text.length);
});
