import type { Pixels } from "../../../formats/units.js";
import { keep, keyOf, recall } from "../cache.js";

/** Three times the engine's 96 pixels to the inch: enough for print, and it keeps photos under upload limits. */
const PIXELS_PER_UNIT = 3;

async function encode(uri: string, width: number, height: number): Promise<string> {
  const header = /^data:[^,]*;base64,/.exec(uri)?.[0];
  if (!header) throw new Error("the picture is not in the file");
  const { default: sharp } = await import("sharp");
  const picture = sharp(Buffer.from(uri.slice(header.length), "base64"));
  const { format, hasAlpha } = await picture.metadata();
  // PDFKit copies an opaque PNG as it is, and takes one with an alpha channel apart pixel by pixel.
  if (hasAlpha) {
    const alpha = await picture.clone().extractChannel("alpha").raw().toBuffer();
    if (alpha.equals(Buffer.alloc(alpha.length, 255))) picture.removeAlpha();
  }
  picture.resize({ width, height, fit: "outside", withoutEnlargement: true });
  const type = format === "jpeg" ? "jpeg" : "png";
  const bytes = await (type === "jpeg" ? picture.jpeg({ quality: 90 }) : picture.png()).toBuffer();
  return `data:image/${type};base64,${bytes.toString("base64")}`;
}

/**
 * Re-encodes pictures, each once, and gives undefined for one that cannot be read. PDFKit knows only PNG and JPEG,
 * crashes on a damaged one, and would read any other address from the disk.
 */
export function pictureEncoder(): (
  uri: string,
  size: { width: Pixels; height: Pixels },
) => Promise<string | undefined> {
  const begun = new Map<string, Promise<string | undefined>>();
  return async (uri, size) => {
    const [width = 1, height = 1] = [size.width, size.height].map((side) => Math.ceil(side * PIXELS_PER_UNIT) || 1);
    const key = keyOf("picture", width, height, uri);
    const make = async (): Promise<string> => recall<string>(key) ?? keep(key, await encode(uri, width, height));
    if (!begun.has(key))
      begun.set(
        key,
        make().catch(() => undefined),
      );
    return begun.get(key);
  };
}
