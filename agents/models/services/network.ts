import { DokkitError } from "../../../support/errors.js";
import type { Env } from "./defaults.js";

const LOOPBACK = /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/;
/** Chromium's way to say that this machine too is reached through the proxy. */
const EVEN_LOOPBACK = "<-loopback>";

function variable(env: Env, name: string): string {
  return (env[name.toLowerCase()] || env[name] || "").trim();
}

function isExempt({ hostname, port, protocol }: URL, env: Env): boolean {
  const entries = variable(env, "NO_PROXY")
    .toLowerCase()
    .split(/[\s,]+/);
  if (LOOPBACK.test(hostname) && !entries.includes(EVEN_LOOPBACK)) return true;
  return entries.some((entry) => {
    const [, host = "", only] = /^\*?\.?(.*?)(?::(\d+))?$/.exec(entry) ?? [];
    if (only && only !== (port || (protocol === "https:" ? "443" : "80"))) return false;
    return entry === "*" || (host !== "" && `.${hostname}`.endsWith(`.${host}`));
  });
}

/** The proxy that the usual variables name for an address. Node's own fetch reads none of them. */
export function proxyFor(address: string, env: Env): string | undefined {
  const url = new URL(address);
  const names = [url.protocol === "https:" ? "HTTPS_PROXY" : "HTTP_PROXY", "ALL_PROXY"];
  const name = names.find((one) => variable(env, one));
  if (!name || isExempt(url, env)) return undefined;
  const proxy = variable(env, name).replace(/^(?!\w+:\/\/)/, "http://");
  if (/^https?:/i.test(proxy) && URL.canParse(proxy)) return proxy;
  throw new DokkitError("usage", {
    en: `${name} is not the address of an HTTP proxy. Give it as http://host:port, or add ${url.hostname} to NO_PROXY.`,
    ko: `${name} 값이 HTTP 프록시 주소가 아닙니다. http://호스트:포트 형식으로 적거나 NO_PROXY에 ${url.hostname}을(를) 추가해 주세요.`,
  });
}

/** A fetch that goes by way of the proxy, and never gives up by itself. Node's own does after 300 s. */
export async function fetchVia(proxy: string | undefined): Promise<typeof fetch> {
  const undici = await import("undici");
  const patient = { headersTimeout: 0, bodyTimeout: 0 };
  const dispatcher = proxy ? new undici.ProxyAgent({ uri: proxy, ...patient }) : new undici.Agent(patient);
  // The package's types and Node's describe the same classes, but not identically.
  const send = undici.fetch as unknown as (input: unknown, init: object) => Promise<Response>;
  return (input, init) => send(input, { ...init, dispatcher });
}
