import { createHash, timingSafeEqual } from "node:crypto";
import type { MiddlewareHandler } from "hono";

/** Nothing runs or loads but the workbench's own files, and no string can become markup. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "style-src 'self'",
  "img-src 'self'",
  "connect-src 'self'",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
  "require-trusted-types-for 'script'",
].join("; ");

const HEADERS = {
  "Content-Security-Policy": POLICY,
  "X-Content-Type-Options": "nosniff",
  // The token is in the address. With `no-referrer` a browser would also blank the Origin of the page's own requests.
  "Referrer-Policy": "same-origin",
  "Cross-Origin-Resource-Policy": "same-origin",
  "Cross-Origin-Opener-Policy": "same-origin",
};

const REFUSAL = [
  "Refused. Open the address that `dokkit open` printed: it changes with each start.",
  "접근할 수 없습니다. `dokkit open`이 알려 준 주소로 열어 주세요. 주소는 실행할 때마다 바뀝니다.",
].join("\n");

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

/**
 * Lets in only the workbench's own page. The Host stops a site whose name was pointed at this machine, the Origin any
 * other page, and the token other users of the machine. It leads the path, since a cookie would go to every port.
 */
export function guard(host: string, token: string): MiddlewareHandler {
  return async (context, next) => {
    const { req } = context;
    const origin = req.header("Origin");
    const allowed =
      req.header("Host") === host &&
      (origin === undefined || origin === `http://${host}`) &&
      timingSafeEqual(digest(req.path.split("/")[1] ?? ""), digest(token));
    if (allowed) await next();
    else context.res = context.text(REFUSAL, 403);
    for (const [name, value] of Object.entries(HEADERS)) context.res.headers.set(name, value);
    if (!context.res.headers.has("Cache-Control")) context.res.headers.set("Cache-Control", "no-store");
  };
}
