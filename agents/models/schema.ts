/** Builders for the part of JSON Schema that Gemini's structured output supports. */
export type Schema = Record<string, unknown>;

export const string: Schema = { type: "string" };
export const strings: Schema = { type: "array", items: string };
export const number: Schema = { type: "number" };
export const integer: Schema = { type: "integer" };

export function arrayOf(items: Schema): Schema {
  return { type: "array", items };
}

export function oneOf(...values: string[]): Schema {
  return { type: "string", enum: values };
}

export function objectOf(properties: Record<string, Schema>, ...required: string[]): Schema {
  return { type: "object", properties, ...(required.length > 0 && { required }), additionalProperties: false };
}
