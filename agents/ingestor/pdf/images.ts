import type { PlacedImage } from "./drawing.js";
import type { PdfPage } from "./open.js";

interface Bitmap {
  width: number;
  height: number;
  /** 1 is one bit to a pixel, 2 is RGB and 3 is RGBA. */
  kind: number;
  data?: Uint8Array;
}

/** Above this, a picture is most likely a photograph or a scan, and PNG would be many times larger. */
const JPEG_FROM_PIXELS = 2_000_000;

function unpackBits(data: Uint8Array, width: number, height: number): Uint8Array {
  const rowBytes = Math.ceil(width / 8);
  return new Uint8Array(width * height).map((_, at) => {
    const x = at % width;
    return (data[Math.floor(at / width) * rowBytes + (x >> 3)] ?? 0) & (128 >> (x & 7)) ? 255 : 0;
  });
}

/** A picture of a page as a PNG or JPEG, upright as it is shown; undefined where PDF.js cannot decode it. */
export async function imageBytes(page: PdfPage, { id, turn }: PlacedImage): Promise<Uint8Array | undefined> {
  const store = id.startsWith("g_") ? page.commonObjs : page.objs;
  const bitmap = await new Promise<Bitmap | null>((resolve) => store.get(id, resolve));
  if (!bitmap?.data) return undefined;
  const { width, height, kind, data } = bitmap;
  const { default: sharp } = await import("sharp");
  const channels = kind === 1 ? 1 : kind === 2 ? 3 : 4;
  const pixels = kind === 1 ? unpackBits(data, width, height) : data;
  const image = sharp(pixels, { raw: { width, height, channels } }).rotate(turn);
  return (kind === 2 && width * height > JPEG_FROM_PIXELS ? image.jpeg({ quality: 92 }) : image.png()).toBuffer();
}
