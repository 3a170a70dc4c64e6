import type { Schema } from "./validate.js";

type Properties = Record<string, Schema>;

export const text: Schema = { type: "string" };
export const number: Schema = { type: "number" };
export const count: Schema = { type: "integer", minimum: 0 };
export const flag: Schema = { type: "boolean" };
export const digest: Schema = { type: "string", pattern: "^[0-9a-f]{64}$" };
/** A name with no folder in it. A workspace may come from someone else, and must not write outside itself. */
export const fileName: Schema = { type: "string", pattern: "^(?!\\.\\.?$)[^/\\\\]+$" };

export const among = (...values: string[]): Schema => ({ enum: values });
export const listOf = (items: Schema): Schema => ({ type: "array", items });
export const mapOf = (values: Schema, names: Schema = text): Schema => ({
  type: "object",
  propertyNames: names,
  additionalProperties: values,
});

/** Unknown keys pass, so that adding an optional one needs no new format version. */
export function record(required: Properties, optional: Properties = {}): Schema {
  return { type: "object", required: Object.keys(required), properties: { ...required, ...optional } };
}

/** Records told apart by `kind`, on top of what they all share. */
export function union(kinds: Record<string, Schema>, shared: Schema = record({})): Schema {
  const oneOf = Object.entries(kinds).map(([kind, schema]) => ({
    ...schema,
    required: ["kind", ...(schema.required as string[])],
    properties: { kind: { const: kind }, ...(schema.properties as Properties) },
  }));
  return { ...shared, discriminator: { propertyName: "kind" }, oneOf };
}
