const LONGEST_ID = 32;

/** An id from a label, which is then added to `taken`. */
export function idFor(label: string, taken: Set<string>): string {
  const words = label
    .replace(/(?<=.{2})\(.*?\)/g, " ")
    .toLowerCase()
    .match(/[\p{L}\d]+/gu) ?? ["field"];
  const stem = words
    .reduce((id, word) => (id.length + word.length < LONGEST_ID && !id.endsWith("\n") ? `${id}-${word}` : `${id}\n`))
    .trim()
    .slice(0, LONGEST_ID);
  let id = stem;
  for (let number = 2; taken.has(id); number++) id = `${stem}-${number}`;
  taken.add(id);
  return id;
}
