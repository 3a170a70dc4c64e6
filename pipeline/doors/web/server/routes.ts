import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { z } from "zod";
import { MAX_FILE_BYTES, MAX_FILES } from "../../../../agents/ingestor/limits.js";
import { packageRoot } from "../../../../support/knowledge.js";
import { confinedTo } from "../../../context/confinement.js";
import { PHASES } from "../../../context/run.js";
import { failureOf } from "../failure.js";
import type { Desk, Language } from "../protocol.js";
import { bodyOf, DOWNLOAD, MOVE, QUOTES, RUN, WRITER } from "./requests.js";
import { TooLarge } from "./tray.js";
import type { Workbench } from "./workbench.js";

/** An edit may carry a photograph. */
const MAX_REQUEST_BYTES = 40 * 2 ** 20;

const ASSETS = {
  "/": ["index.html", "text/html; charset=utf-8"],
  "/app.js": ["app.js", "text/javascript; charset=utf-8"],
  "/app.css": ["app.css", "text/css; charset=utf-8"],
  "/icon.svg": ["icon.svg", "image/svg+xml"],
} as const;

const STATUS: Record<string, 400 | 409> = { usage: 400, template: 400, sources: 400, stale: 409, aborted: 409 };

const bodyFrom = (bytes: Uint8Array): Uint8Array<ArrayBuffer> => new Uint8Array(bytes);

/** No route takes a path to read or write, only names inside the tray. */
export function routes(app: Hono, base: string, bench: Workbench, language?: Language): void {
  const api = new Hono();
  const desk = async (): Promise<Desk> => ({
    folder: bench.root,
    files: bench.tray.files(),
    writer: await bench.writer(),
    phases: PHASES,
    limits: { files: MAX_FILES, fileBytes: MAX_FILE_BYTES },
    language,
  });

  api.use((_, next) => confinedTo([bench.root], next));
  api.put("/files", async ({ req, body }) => {
    await bench.tray.add(req.query("name") ?? "", req.raw.body ?? [], Number(req.header("Content-Length")));
    return body(null, 204);
  });
  api.use(
    bodyLimit({
      maxSize: MAX_REQUEST_BYTES,
      onError() {
        throw new TooLarge({ en: "The text or picture", ko: "글이나 그림" }, MAX_REQUEST_BYTES);
      },
    }),
  );
  const change = <T>(path: string, schema: z.ZodType<T>, apply: (request: T) => void): void =>
    void api.post(path, async ({ req, json }) => {
      apply(await bodyOf(req.raw, schema));
      return json(await desk());
    });
  change("/files/sort", z.array(z.string()), (added) => bench.tray.sort(added));
  change("/files/move", MOVE, ({ name, from, to }) => bench.tray.move(name, from, to));
  change("/files/clear", z.object({}), () => bench.tray.clear());
  change("/writer", WRITER, (writer) => bench.choose(writer));

  api.get("/desk", async ({ json }) => json(await desk()));
  api.get("/pulse", ({ json }) => json(bench.pulse()));
  api.get("/view", async ({ json }) => json(await bench.view()));
  api.get("/places", async ({ json }) => json(await bench.places()));
  api.get("/pages/:key/:sharp?", async ({ req, body, notFound }) => {
    const { key, sharp } = req.param();
    const picture = sharp ? await bench.sharpPicture(key) : bench.picture(key);
    const headers = { "Content-Type": "image/jpeg", "Cache-Control": "private, max-age=86400, immutable" };
    return picture ? body(bodyFrom(picture), 200, headers) : notFound();
  });
  api.post("/run", async ({ req, json }) => {
    const { action, seen, language } = await bodyOf(req.raw, RUN);
    return json(await bench.run(action, seen, language));
  });
  api.post("/passages", async ({ req, json }) =>
    json(await bench.worker.ask("passages", await bodyOf(req.raw, QUOTES))),
  );
  api.post("/cancel", ({ json }) => {
    bench.cancel();
    return json({});
  });
  api.post("/download", async ({ req, json }) => {
    const { bytes, ...file } = await bench.worker.ask("download", await bodyOf(req.raw, DOWNLOAD));
    return json({ ...file, base64: Buffer.from(bytes).toString("base64") });
  });

  app.route(`${base}/api`, api);
  app.get(base, ({ redirect }) => redirect(`${base}/`));
  for (const [path, [name, type]] of Object.entries(ASSETS)) {
    app.get(base + path, async ({ body }) =>
      body(bodyFrom(await readFile(join(packageRoot, "dist", "workbench", name))), 200, { "Content-Type": type }),
    );
  }
  app.onError((error, { json }) => {
    const failure = failureOf(error);
    return json(failure, error instanceof TooLarge ? 413 : (STATUS[failure.code] ?? 500));
  });
}
