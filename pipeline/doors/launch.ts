#!/usr/bin/env node
import { readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { cachedDataVersionTag, setFlagsFromString } from "node:v8";
import { Script } from "node:vm";

// Runs the bundled command from V8's bytecode, which Node 20 does not keep by itself.

/** The build puts the bundle's name here. It holds a digest, since V8 checks only the length of a cache's source. */
declare const BUNDLE: string;

const url = new URL(`../chunks/${BUNDLE}`, import.meta.url);
const filename = fileURLToPath(url);
const source = readFileSync(filename, "utf8");
const cache = `${filename}.${cachedDataVersionTag()}.cache`;

function fromCache(): Script | undefined {
  try {
    const script = new Script(source, { filename, cachedData: readFileSync(cache) });
    return script.cachedDataRejected ? undefined : script;
  } catch {
    return undefined;
  }
}

/** Where the package's folder is read-only, there is no cache: bytecode in a shared folder could be anyone's. */
function compile(): Script {
  const temporary = `${cache}.${process.pid}.cache`;
  try {
    writeFileSync(temporary, "");
    setFlagsFromString("--no-lazy");
    const script = new Script(source, { filename });
    setFlagsFromString("--lazy");
    writeFileSync(temporary, script.createCachedData());
    renameSync(temporary, cache);
    return script;
  } catch {
    rmSync(temporary, { force: true });
    return new Script(source, { filename });
  }
}

// Cached code cannot use `import()` itself.
(fromCache() ?? compile()).runInThisContext()(createRequire(url), (name: string) => import(name), url.href);
