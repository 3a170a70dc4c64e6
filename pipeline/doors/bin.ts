import { setFlagsFromString } from "node:v8";
import { main } from "./cli/main.js";

// Only thresholds are safe to change in a running V8. `--no-regexp-tier-up`, for one, crashes patterns that have already run.

// V8 lets its heap grow to four times what is live before it collects, and every render leaves a whole XML tree behind.
setFlagsFromString("--heap-growing-percent=40");
// Optimizing the layout engine's huge functions takes seconds to save tenths, and Node waits for it before it exits.
setFlagsFromString("--wasm-tiering-budget=2000000000");

// The bundle is CommonJS, which has no top-level await.
void main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
