import { copyFileSync, mkdirSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { ECHARTS_PATH } from "../agents/illustrator/draw/echarts.js";

// Part of the build: ships the one file of ECharts that is used, with its licence, so that users need not install it.
const from = dirname(createRequire(import.meta.url).resolve("echarts/package.json"));
mkdirSync(dirname(ECHARTS_PATH), { recursive: true });
copyFileSync(join(from, "dist", "echarts.common.min.js"), ECHARTS_PATH);
for (const name of ["LICENSE", "NOTICE"]) copyFileSync(join(from, name), join(dirname(ECHARTS_PATH), name));
