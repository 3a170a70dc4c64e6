import type { Language } from "../../support/message.js";

function isMessage(value: unknown): value is Record<Language, string> {
  if (typeof value !== "object" || value === null || Object.keys(value).length !== 2) return false;
  return "ko" in value && "en" in value && typeof value.ko === "string" && typeof value.en === "string";
}

/** JSON for the CLI and the MCP server, with each message as a string in one language. */
export function localizedJson(value: unknown, language: Language, indent?: number): string {
  return JSON.stringify(value, (_, inner: unknown) => (isMessage(inner) ? inner[language] : inner), indent);
}
