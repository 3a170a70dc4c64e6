import { existsSync } from "node:fs";
import { createRequire } from "node:module";
import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import type { Ajv, Options, ValidateFunction } from "ajv";
import { BUNDLED } from "./bundled-validators.js";
import { hashOf } from "./files.js";

export type Schema = Record<string, unknown>;

export const AJV_OPTIONS: Options = { discriminator: true, allowUnionTypes: true, validateSchema: false, meta: false };

const require = createRequire(import.meta.url);
const validators = new WeakMap<Schema, ValidateFunction>();
let ajv: Ajv | undefined;

/** Where the build puts ajv's code for a schema. The name is the schema's digest, so stale code is never used. */
export function compiledPath(schema: Schema): string {
  const name = hashOf(JSON.stringify(schema)).slice(0, 16);
  return fileURLToPath(new URL(`../validators/${name}.cjs`, import.meta.url));
}

/** Loading ajv and compiling takes longer than filling a short form, so built code is used where it exists. */
function compile(schema: Schema): ValidateFunction {
  const built = compiledPath(schema);
  const bundled = BUNDLED[basename(built)];
  if (bundled) return bundled();
  if (existsSync(built)) return require(built) as ValidateFunction;
  ajv ??= new (require("ajv") as typeof import("ajv")).Ajv(AJV_OPTIONS);
  return ajv.compile(schema);
}

/** The first way in which a value breaks its schema, if any. */
export function faultIn(schema: Schema, value: unknown): string | undefined {
  const validate = validators.get(schema) ?? compile(schema);
  validators.set(schema, validate);
  if (validate(value)) return undefined;
  const error = validate.errors?.[0];
  const allowed = (error?.params.allowedValues as unknown[] | undefined)?.join(", ");
  return [error?.instancePath, error?.message, allowed].filter(Boolean).join(" ");
}
