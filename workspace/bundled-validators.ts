import type { ValidateFunction } from "ajv";

/** ajv's built code, by its file's name. The command's bundle fills this in, so that its bytecode holds them too. */
export const BUNDLED: Record<string, () => ValidateFunction> = {};
