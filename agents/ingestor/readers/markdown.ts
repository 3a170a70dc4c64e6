import { Lexer, type MarkedToken, type Token, type Tokens } from "marked";
import { MAX_MARKS, MAX_NESTING } from "../limits.js";
import { count, framedTitle, isFact, splitMarker, startsBlock } from "../lines.js";
import type { Part, SourceFile } from "../reader.js";
import { plainRow } from "../tables/cells.js";
import { readGrid } from "../tables/grid.js";
import { words } from "../words.js";

type PlaceOf = (line: number) => string;

const WRAPPED_LENGTH = 60;
const TAG = /^<(\/?(a|b|i|u|ins|p|em|strong|span|div|font|sub|sup|mark|small|code|kbd|img|center)\b|!--)/i;
const STRIKE_TAG = /^<(\/?)(?:s|del|strike)[\s>]/i;
/** A date such as `2004. 5. 17.` at the start of a line or an item, which Markdown would take for list numbers. */
const LEADING_DATE =
  /^([ \t>]{0,80}(?:[-*+] +|\d{1,2}[.)] +(?=\d{4}))?(?:\d{4}|\d{1,2}(?=\. \d{1,2}\.(?!\d))))\.(?=\s)/gm;
/** A turn of a chat, as in `[Mina] Hello`. A citation such as `[12]` may open a wrapped line. */
const SPEAKER = /^\s*\[[^\]\n]{0,30}\p{L}[^\]\n]{0,30}\] \S/u;
const ENTITIES: Record<string, string> = { amp: "&", lt: "<", gt: ">", quot: '"', nbsp: " ", "#39": "'" };

function newlines(text: string): number {
  return text.split("\n").length - 1;
}

function plain(tokens: Token[]): string {
  let text = "";
  let [struck, last] = [false, ""];
  for (const token of tokens as MarkedToken[]) {
    const closes = token.type === "html" ? STRIKE_TAG.exec(token.raw)?.[1] : undefined;
    if (closes !== undefined) struck = !closes;
    const piece = struck || closes !== undefined ? "" : inline(token, last);
    text += piece;
    last = piece.at(-1) ?? last;
  }
  // CommonMark leaves `**중요(핵심)**은` unparsed, because a letter follows the closing marks.
  return text
    .replace(/\*\*(?=[^\s*])([^*\n]+)\*\*(?!\*)/g, "$1")
    .replace(/~~(?=[^\s~])[^~\n]*[^\p{L}\d\s~]~~(?=\p{L})/gu, "");
}

function inline(token: MarkedToken, before: string): string {
  switch (token.type) {
    case "image":
    case "checkbox":
      return "";
    case "br":
      return "\n";
    case "html":
      return /^<br\b/i.test(token.raw) ? " " : TAG.test(token.raw) ? "" : token.raw;
    // Single tildes are ranges (3~5명, 6~7명), and stars inside words are masks or products (홍*동, 2*3).
    case "del":
      return token.raw.startsWith("~~") ? "" : `~${plain(token.tokens)}~`;
    case "em":
      return /[\p{L}\d]/u.test(before) ? `*${plain(token.tokens)}*` : plain(token.tokens);
    case "link": {
      const label = plain(token.tokens);
      return /^https?:/.test(token.href) && label && !token.href.includes(label) ? `${label} (${token.href})` : label;
    }
    case "codespan":
    case "escape":
      return token.text;
    default:
      if ("tokens" in token && token.tokens) return plain(token.tokens);
      return token.raw.replace(/&(amp|lt|gt|quot|nbsp|#39);/g, (_, name: string) => ENTITIES[name] ?? "");
  }
}

function picturesIn(tokens: Token[], place: string): Part[] {
  return (tokens as MarkedToken[]).flatMap((token): Part[] => {
    if (token.type === "image") return [{ kind: "picture", place, alt: token.text, content: token.href }];
    return "tokens" in token && token.tokens ? picturesIn(token.tokens, place) : [];
  });
}

/** The lines of a paragraph run on, except at a fact or a bullet. A colon inside a wrapped sentence makes no fact. */
function runsOn(above: string, line: string): boolean {
  const wrapped = above.length > WRAPPED_LENGTH && !words.sentenceEnd.test(above.trim());
  if (framedTitle(above) || SPEAKER.test(line) || (isFact(above) && !wrapped)) return false;
  return !startsBlock(line) || (wrapped && !isFact(above) && !splitMarker(line));
}

function paragraph(tokens: Token[], line: number, placeOf: PlaceOf): Part[] {
  const parts: Extract<Part, { text: string }>[] = [];
  const bold = tokens.length === 1 && tokens[0]?.type === "strong";
  for (const [offset, text] of plain(tokens).split("\n").entries()) {
    const last = parts.at(-1);
    if (last && runsOn(last.text, text.trim())) last.text += ` ${text}`;
    else parts.push({ kind: "line", place: placeOf(line + offset), text, bold, gap: offset === 0 });
  }
  return [...parts, ...picturesIn(tokens, placeOf(line))];
}

function list({ items, ordered }: Tokens.List, first: number, placeOf: PlaceOf): Part[] {
  let line = first;
  return items.flatMap((item) => {
    const box = item.task ? (item.checked ? "☑ " : "☐ ") : "";
    const parts = blocks(item.tokens, line, placeOf).map((part, index): Part => {
      if (part.kind === "item") return { ...part, depth: part.depth + 1 };
      if (part.kind !== "line") return part;
      return {
        kind: "item",
        place: part.place,
        depth: index === 0 ? 0 : 1,
        text: (index === 0 ? box : "") + part.text,
        ...(ordered && index === 0 && { ordered }),
      };
    });
    line += newlines(item.raw.replace(/\n?$/, "\n"));
    return parts;
  });
}

function block(token: MarkedToken, line: number, placeOf: PlaceOf): Part[] {
  const place = placeOf(line);
  switch (token.type) {
    case "heading": {
      // A rule under a run of facts makes them a heading for Markdown, but not for the person who typed it.
      const text = plain(token.tokens);
      const ruled = !token.raw.trimStart().startsWith("#") && (text.includes("\n") || isFact(text));
      return ruled ? paragraph(token.tokens, line, placeOf) : [{ kind: "heading", place, level: token.depth, text }];
    }
    case "paragraph":
    case "text":
      return paragraph(token.tokens ?? [token], line, placeOf);
    case "list":
      return list(token, line, placeOf);
    case "blockquote":
      return blocks(token.tokens, line, placeOf);
    case "table": {
      const rows = [token.header, ...token.rows].map((cells, index) =>
        plainRow(
          placeOf(line + index + Math.min(index, 1)),
          cells.map((cell) => plain(cell.tokens)),
        ),
      );
      return [
        ...readGrid(rows),
        ...picturesIn(
          token.rows.flat().flatMap((cell) => cell.tokens),
          place,
        ),
      ];
    }
    case "code":
      return token.text
        .replace(/(?<=\d)\\\.(?=\s|$)/g, ".")
        .split("\n")
        .map((text, offset) => ({ kind: "line", place: placeOf(line + offset), text }));
    case "html":
      return paragraph(Lexer.lexInline(token.raw), line, placeOf);
    default:
      return [];
  }
}

function blocks(tokens: Token[], first: number, placeOf: PlaceOf): Part[] {
  let line = first;
  return (tokens as MarkedToken[]).flatMap((token) => {
    const parts = block(token, line, placeOf);
    line += newlines(token.raw);
    return parts;
  });
}

export function parseMarkdown(text: string, placeOf: PlaceOf = (line) => `line ${line}`): Part[] {
  return blocks(new Lexer({ gfm: true }).lex(text.replace(LEADING_DATE, "$1\\.")), 1, placeOf);
}

/** The parser calls itself for each level, and looks through the rest of a paragraph for each mark's partner. */
function isTooIntricate(text: string): boolean {
  const isDeep = (line: string): boolean => {
    const [lead = ""] = /^(?:[ \t>]|[-*+] |\d{1,9}[.)] )*/.exec(line.slice(0, 10 * MAX_NESTING)) ?? [];
    return count(lead, /[>\t]|[-*+.)] | {2}/g) > MAX_NESTING;
  };
  // Items and rows are parsed one by one, however many stand together.
  const paragraphs = text.split(/\n(?=[ \t]{0,400}(?:\n|\||[-*+] |\d+[.)] ))/);
  return text.split("\n").some(isDeep) || paragraphs.some((one) => count(one, /[*_~`[<]/g) > MAX_MARKS);
}

/** Undefined, with a warning, for a text that is past the parser's limits. */
export function parseModestMarkdown(text: string, file: SourceFile): Part[] | undefined {
  if (!isTooIntricate(text)) return parseMarkdown(text);
  file.warn({
    en: `It nests deeper than ${MAX_NESTING} levels, or has over ${MAX_MARKS} marks in a paragraph, so it was read as plain text. Simplify it if its headings and tables matter.`,
    ko: `중첩이 ${MAX_NESTING}단계를 넘거나 한 문단의 기호가 ${MAX_MARKS}개를 넘어 일반 텍스트로 읽었습니다. 제목과 표가 중요하다면 단순하게 고쳐 주세요.`,
  });
  return undefined;
}
