import { createRequire } from "node:module";
import sharp from "sharp";
import { bufferOf } from "./decode.js";
import { requirePixels } from "./pictures.js";
import { unreadable } from "./problems.js";

interface Bitmap {
  data: Uint8ClampedArray;
  width: number;
  height: number;
}

/** The little that is used of libheif-js. It is optional, so the build cannot rely on its types. */
interface HeifImage {
  get_width(): number;
  get_height(): number;
  display(into: Bitmap, done: (filled: Bitmap | null) => void): void;
  free(): void;
}

interface Libheif {
  HeifDecoder: new () => { decoder: unknown; decode(bytes: Uint8Array): HeifImage[] };
  heif_context_free(context: unknown): void;
}

/** An iPhone's photo. It shares its container with AVIF, which sharp reads itself. */
export function isHeic(bytes: Uint8Array): boolean {
  const brands = bufferOf(bytes).toString("latin1", 4, 40);
  return /^ftyp(hei[cxms]|hev[cx]|m[is]f1)/.test(brands) && !brands.includes("avif");
}

function load(): Libheif {
  try {
    return createRequire(import.meta.url)("libheif-js/wasm-bundle") as Libheif;
  } catch {
    throw unreadable({
      en: "HEIC photos need the optional package libheif-js. Install it, or export the photo as JPEG.",
      ko: "HEIC 사진을 읽으려면 선택 패키지 libheif-js가 필요합니다. 설치하거나 사진을 JPEG로 내보내 주세요.",
    });
  }
}

/** The photo as a JPEG, upright and without its metadata. */
export async function heicToJpeg(bytes: Uint8Array): Promise<Uint8Array> {
  // sharp reads the container, and so refuses a damaged one before libheif prints its complaint to standard output.
  const stated = await sharp(bytes, { limitInputPixels: false }).metadata();
  requirePixels(stated.width, stated.height);
  const libheif = load();
  const decoder = new libheif.HeifDecoder();
  const images = decoder.decode(bytes);
  try {
    const [image] = images;
    if (!image) throw new Error("it holds no picture");
    const [width, height] = [image.get_width(), image.get_height()];
    requirePixels(width, height);
    const bitmap = { data: new Uint8ClampedArray(width * height * 4), width, height };
    if (!(await new Promise((done) => image.display(bitmap, done)))) throw new Error("its picture cannot be decoded");
    const pixels = sharp(bitmap.data, { raw: { width, height, channels: 4 } });
    return await pixels.flatten({ background: "white" }).jpeg({ quality: 90 }).toBuffer();
  } finally {
    for (const image of images) image.free();
    libheif.heif_context_free(decoder.decoder);
  }
}
