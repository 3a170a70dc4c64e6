import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { Ajv } from "ajv";
import standalone from "ajv/dist/standalone/index.js";
import { analysisSchema } from "../workspace/analysis-schema.js";
import { batchRecordSchema, cachedSourceSchema, revisionSchema, stateSchema } from "../workspace/schemas.js";
import { AJV_OPTIONS, compiledPath } from "../workspace/validate.js";

// Part of the build: writes ajv's code for the workspace's schemas, so that a run need not compile them.
rmSync(dirname(compiledPath(stateSchema)), { recursive: true, force: true });
for (const schema of [stateSchema, revisionSchema, analysisSchema, cachedSourceSchema, batchRecordSchema]) {
  const ajv = new Ajv({ ...AJV_OPTIONS, code: { source: true } });
  mkdirSync(dirname(compiledPath(schema)), { recursive: true });
  writeFileSync(compiledPath(schema), standalone.default(ajv, ajv.compile(schema)));
}
