export const LONGEST_TIMER: number = 2 ** 31 - 1;
/** The clocks of the requests that are under way, by host. */
const clocks = new Map<string, Set<NodeJS.Timeout>>();

export interface Deadline {
  signal: AbortSignal;
  end(answered: boolean): void;
}

/**
 * Ollama and its like take many requests and work on one at a time. So each answer from a host restarts the clocks of
 * the others there, and a request's time in that queue does not count against it.
 */
export function startDeadline(host: string, seconds: number): Deadline {
  const controller = new AbortController();
  const clock = setTimeout(() => controller.abort(), Math.min(Math.ceil(seconds * 1000), LONGEST_TIMER));
  const running = clocks.get(host) ?? new Set();
  clocks.set(host, running.add(clock));
  return {
    signal: controller.signal,
    end(answered) {
      clearTimeout(clock);
      running.delete(clock);
      if (answered) for (const other of running) other.refresh();
    },
  };
}
