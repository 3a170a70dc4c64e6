import { strToU8, unzipSync, zipSync } from "fflate";
import { expect, it } from "vitest";
import { writeZip } from "../../formats/zip-writer.js";

const files = {
  mimetype: strToU8("application/hwp+zip"),
  "그림/a.xml": strToU8("<a/>".repeat(500)),
  empty: strToU8(""),
};
const written = (deflate: boolean): Uint8Array =>
  writeZip(Object.entries(files).map(([name, bytes]) => ({ name, bytes, deflate })));

it("stores files byte for byte as fflate does, checksums included", () => {
  expect(written(false)).toEqual(zipSync(files, { level: 0, mtime: new Date(1980, 0, 2) }));
});

it("deflates files so that they read back", () => {
  expect(written(true).length).toBeLessThan(500);
  expect(unzipSync(written(true))).toEqual(files);
});
