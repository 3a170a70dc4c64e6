import type { Failure } from "../protocol.js";
import { messageOf } from "./words.js";

export class Refused extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message.en);
  }
}

export const GONE: Failure = { code: "gone", message: messageOf("gone") };

export function failureIn(error: unknown): Failure {
  return error instanceof Refused ? error.failure : GONE;
}

/** Addresses are relative, so each carries the token of the page's own. */
async function request<T>(path: string, init?: RequestInit): Promise<T> {
  const response = await fetch(`api/${path}`, init);
  if (!response.ok) throw new Refused(await response.json());
  return (response.status === 204 ? undefined : await response.json()) as T;
}

export function get<T>(path: string): Promise<T> {
  return request(path);
}

export function post<T>(path: string, body: object): Promise<T> {
  return request(path, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });
}

export function upload(name: string, file: File): Promise<void> {
  return request(`files?name=${encodeURIComponent(name)}`, { method: "PUT", body: file });
}
