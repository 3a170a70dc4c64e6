import { expect, it, vi } from "vitest";
import { Printer } from "../../../agents/reviewer/printer.js";

const [A, B] = [Uint8Array.of(1), Uint8Array.of(2)];

it("prints what was begun only once, and other bytes anew", async () => {
  const print = vi.fn(async (pdf) => ({ value: { pdf, pages: [] }, warnings: [] }));
  const printer = new Printer(print);
  printer.begin(A);
  const printed = [await printer.pagesOf(Uint8Array.of(1)), await printer.pagesOf(B)];
  expect([printed.map(({ pdf }) => pdf), print.mock.calls.length]).toEqual([[A, B], 2]);
});

it("does not try again after a print that was begun has failed, and keeps its warning", async () => {
  const warning = { en: "No PDF was made.", ko: "" };
  const print = vi.fn(async () => ({ value: undefined, warnings: [warning] }));
  const printer = new Printer(print);
  printer.begin(A);
  expect([await printer.pagesOf(B), print.mock.calls.length, printer.warnings]).toEqual([undefined, 1, [warning]]);
});

it("passes on an abort of a print that was only begun", async () => {
  const printer = new Printer(() => Promise.reject(new Error("stopped")));
  printer.begin(A);
  await expect(printer.pagesOf(B)).rejects.toThrow("stopped");
});
