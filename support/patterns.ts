/** A thousand characters on which no pattern gets far. */
const PRIMER = "0a\n\u0001".repeat(250);

/**
 * Halves what a large pattern costs a short run. V8 compiles a pattern to bytecode at its first use and to machine code
 * at its second, but goes straight to machine code if the first text is long. So the first use is given such a text
 * before its own. From then on the pattern is a plain one again.
 */
export function primed(pattern: RegExp): RegExp {
  pattern.exec = (text) => {
    delete (pattern as Partial<RegExp>).exec;
    const { lastIndex } = pattern;
    // One-byte and two-byte texts each get their own code. This one is of the same kind as `text`.
    if (text.length < PRIMER.length) pattern.exec(PRIMER + text);
    pattern.lastIndex = lastIndex;
    return pattern.exec(text);
  };
  return pattern;
}

export function patternOf(source: string, flags?: string): RegExp {
  return primed(new RegExp(source, flags));
}
