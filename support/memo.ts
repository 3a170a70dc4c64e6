/** Enough for the wordings of a large form. A long batch starts over when it has more. */
const MOST_TEXTS = 20_000;

/** Works a function out once for each text. Callers share its result, and must not change it. */
export function byText<T extends object | string>(work: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  return (text) => {
    let value = known.get(text);
    if (value === undefined) {
      if (known.size >= MOST_TEXTS) known.clear();
      value = work(text);
      known.set(text, value);
    }
    return value;
  };
}

interface Branch {
  next: WeakMap<object, Branch>;
  result?: { value: unknown };
}

const ABSENT = {};

/**
 * Works a function out once for the very same objects, and forgets the result when one of them is let go. Neither they
 * nor the result may be changed.
 */
export function byIdentity<A extends (object | undefined)[], T>(work: (...inputs: A) => T): (...inputs: A) => T {
  const root: Branch = { next: new WeakMap() };
  return (...inputs) => {
    let branch = root;
    for (const input of inputs) {
      const next = branch.next.get(input ?? ABSENT) ?? { next: new WeakMap() };
      branch.next.set(input ?? ABSENT, next);
      branch = next;
    }
    branch.result ??= { value: work(...inputs) };
    return branch.result.value as T;
  };
}

/** Works a value out on first use. */
export function once<T extends object>(work: () => T): () => T {
  let value: T | undefined;
  return () => {
    value ??= work();
    return value;
  };
}
