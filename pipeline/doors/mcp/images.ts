import type { CallToolResult } from "@modelcontextprotocol/sdk/types.js";
import { readInput } from "../../context/inputs.js";

type Content = CallToolResult["content"];

/** Pictures count towards a host's 25,000 tokens for one result, along with its text. */
const MOST_TOKENS = 24_000;
const TOKENS_IN_PICTURE = 1900;
const BYTES_IN_TOKEN = 3;
export const MOST_PICTURES = 6;
export const PICTURE_WIDTH = 1000;
/** In base64 this stays under a megabyte for one result, which some hosts allow at most. */
const MOST_BYTES = 650_000;
const QUALITIES = [80, 50, 25];

async function encoded(picture: Uint8Array, room: number): Promise<Buffer> {
  const { default: sharp } = await import("sharp");
  const fitted = sharp(picture).resize(PICTURE_WIDTH * 1.5, PICTURE_WIDTH * 1.5, {
    fit: "inside",
    withoutEnlargement: true,
  });
  let bytes: Buffer = Buffer.alloc(0);
  for (const quality of QUALITIES) {
    bytes = await fitted.clone().webp({ quality, effort: 2 }).toBuffer();
    if (bytes.length <= room) break;
  }
  return bytes;
}

/** The pictures that fit beside a text, given as bytes or paths, as image content. A closing note says how to get the rest. */
export async function imageContent(pictures: (Uint8Array | string)[], beside: string): Promise<Content> {
  const fitting = Math.floor((MOST_TOKENS - Buffer.byteLength(beside) / BYTES_IN_TOKEN) / TOKENS_IN_PICTURE);
  const shown = pictures.slice(0, Math.max(0, Math.min(fitting, MOST_PICTURES)));
  const images = await Promise.all(
    shown.map((one) => encoded(typeof one === "string" ? readInput(one) : one, MOST_BYTES / shown.length)),
  );
  const content: Content = images.map((bytes) => ({
    type: "image",
    mimeType: "image/webp",
    data: bytes.toString("base64"),
  }));
  const files = pictures.slice(shown.length).filter((one) => typeof one === "string");
  if (files.length === 0) return content;
  const text = `${shown.length} of ${pictures.length} pictures fit in this reply. For the others, call the pictures tool with ${JSON.stringify({ files })}`;
  return [...content, { type: "text", text }];
}
