import { setFlagsFromString } from "node:v8";
import { leaveEngineUnoptimized } from "../../formats/rhwp.js";
import { main } from "./cli/main.js";

// Only thresholds and passes of the compilers are safe to change in a running V8.
// `--no-regexp-tier-up`, for one, crashes patterns that have already run.

// V8 lets its heap grow to four times what is live before it collects, and every render leaves a whole XML tree behind.
setFlagsFromString("--heap-growing-percent=40");
// Most code here is hot for a second or two. With only tiny functions inlined, it is optimized while that still pays.
setFlagsFromString("--max-inlined-bytecode-size-cumulative=0 --max-inlined-bytecode-size=0");
// A run compiles some 600 patterns, and uses most of them too seldom to repay machine code or polished bytecode.
setFlagsFromString("--regexp-tier-up-ticks=200 --no-regexp-peephole-optimization");
// The young generation is at its full size after one collection, not four.
setFlagsFromString("--semi-space-growth-factor=16");
// Node waits for the optimizer before it exits, so only WebAssembly that is very hot is given to it.
setFlagsFromString("--wasm-tiering-budget=2000000000");
leaveEngineUnoptimized();

// The bundle is CommonJS, which has no top-level await.
void main(process.argv.slice(2)).then((code) => {
  process.exitCode = code;
});
