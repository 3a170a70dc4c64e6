import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    maxWorkers: "100%",
    maxConcurrency: 2,
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // As in pipeline/doors/bin.ts.
    poolOptions: { forks: { execArgv: ["--wasm-tiering-budget=2000000000"] } },
  },
});
