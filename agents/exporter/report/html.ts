/** Markup that is safe to emit. Only `html` makes it from text, so nothing from a source or a form can become a tag. */
export class Html {
  constructor(readonly markup: string) {}
}

export type Part = Html | string | number | false | undefined | Part[];

/** `join` would copy the pages' pictures again at each level of the report. */
const joined = (texts: string[]): string => texts.reduce((all, text) => all + text, "");

function markupOf(part: Part): string {
  if (part instanceof Html) return part.markup;
  if (Array.isArray(part)) return joined(part.map(markupOf));
  if (part === undefined || part === false) return "";
  return String(part).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function html(strings: TemplateStringsArray, ...parts: Part[]): Html {
  return new Html(joined(strings.map((text, index) => text + markupOf(parts[index]))));
}
