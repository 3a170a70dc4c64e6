import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tableOf } from "../../../formats/font-file.js";
import { type Face, fileOf, pathOf } from "./faces.js";

/** HarfBuzz's C functions, on addresses in its memory. */
type Functions = Record<
  | "malloc"
  | "_initialize"
  | `hb_blob_${"create" | "destroy" | "get_data" | "get_length"}`
  | `hb_face_${"create" | "destroy" | "reference_blob"}`
  | `hb_subset_input_${"create_or_fail" | "destroy" | "glyph_set" | "set" | "set_flags"}`
  | "hb_subset_or_fail"
  | "hb_set_add",
  (...values: number[]) => number
>;

/** Node has it, and TypeScript declares it only for browsers. */
declare const WebAssembly: {
  Module: new (bytes: Uint8Array) => object;
  Instance: new (module: object) => { exports: unknown };
};

const FLAGS = { noHinting: 0x1, retainGlyphIds: 0x2, desubroutinize: 0x4, noLayoutClosure: 0x200 };
const DROPPED_TABLES = 3;
const UNUSED = ["GSUB", "GPOS", "GDEF", "BASE", "MATH", "VORG", "vhea", "vmtx"];
const WRITABLE = 2;

let harfbuzz: (Functions & { memory: { buffer: ArrayBuffer } }) | undefined;
const faces = new Map<Face, number>();

function start(): NonNullable<typeof harfbuzz> {
  const module = new WebAssembly.Module(
    readFileSync(createRequire(import.meta.url).resolve("harfbuzzjs/dist/harfbuzz-subset.wasm")),
  );
  const started = new WebAssembly.Instance(module).exports as NonNullable<typeof harfbuzz>;
  started._initialize();
  return started;
}

/** A font program with these glyphs alone, each still under the number that `cidOf` gives: a bare CFF, or a TrueType file. */
export function subsetOf(face: Face, glyphs: number[]): Buffer {
  harfbuzz ??= start();
  const hb = harfbuzz;
  const cff = fileOf(face).isCff;
  if (!faces.has(face)) {
    const file = readFileSync(pathOf(face));
    const address = hb.malloc(file.length);
    new Uint8Array(hb.memory.buffer).set(file, address);
    faces.set(face, hb.hb_face_create(hb.hb_blob_create(address, file.length, WRITABLE, 0, 0), 0));
  }
  const input = hb.hb_subset_input_create_or_fail();
  for (const glyph of glyphs) hb.hb_set_add(hb.hb_subset_input_glyph_set(input), glyph);
  for (const tag of UNUSED)
    hb.hb_set_add(hb.hb_subset_input_set(input, DROPPED_TABLES), Buffer.from(tag).readInt32BE());
  hb.hb_subset_input_set_flags(
    input,
    FLAGS.noLayoutClosure | (cff ? FLAGS.desubroutinize : FLAGS.retainGlyphIds | FLAGS.noHinting),
  );
  const subset = hb.hb_subset_or_fail(faces.get(face) as number, input);
  hb.hb_subset_input_destroy(input);
  if (!subset) throw new Error("a font could not be embedded");
  const blob = hb.hb_face_reference_blob(subset);
  const address = hb.hb_blob_get_data(blob, 0);
  const bytes = Buffer.from(new Uint8Array(hb.memory.buffer, address, hb.hb_blob_get_length(blob)));
  hb.hb_blob_destroy(blob);
  hb.hb_face_destroy(subset);
  return cff ? tableOf(bytes, "CFF ") : bytes;
}
