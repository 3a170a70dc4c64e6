export interface Usage {
  requests: number;
  inputTokens: number;
  outputTokens: number;
}

/** Keeps a service's replies, so that a rerun pays for nothing twice. Keys are hex digests. */
export interface ReplyCache {
  get(key: string): Promise<Uint8Array | undefined>;
  set(key: string, value: Uint8Array): Promise<void>;
}
