/** Up to here, the text of a page or a slide is a title and a caption. */
export const FEW_LETTERS = 80;

const MODEL_SIDE = 3500;
const PROBE = 800;
const INK_CONTRAST = 50;
const BUSY_STROKES = 12;
const LEAST_BUSY_ROWS = 12;

/** Shares are of all pixels. */
interface Strokes {
  /** Light and colourless. */
  paper: number;
  coloured: number;
  /** Just like the pixel before, as a slide's or a screen's background is and a photograph is not. */
  flat: number;
  /** Rows of pixels that cross many short strokes. */
  busyRows: number;
}

async function strokesIn(bytes: Uint8Array): Promise<Strokes> {
  const { default: sharp } = await import("sharp");
  const probe = sharp(bytes).rotate().flatten({ background: "white" }).resize(PROBE, PROBE, { fit: "inside" });
  const { data, info } = await probe.toColourspace("srgb").raw().toBuffer({ resolveWithObject: true });
  let [paper, coloured, flat, busyRows] = [0, 0, 0, 0];
  for (let y = 0; y < info.height; y++) {
    let strokes = 0;
    let onInk = false;
    for (let x = 3; x < info.width; x++) {
      const at = (y * info.width + x) * info.channels;
      const [red = 0, green = 0, blue = 0] = [data[at], data[at + 1], data[at + 2]];
      if (Math.max(red, green, blue) - Math.min(red, green, blue) > 60) coloured++;
      else if (green > 120) paper++;
      const step = (data[at + 1 - 3 * info.channels] ?? 0) - green;
      if (Math.abs(step) < 2) flat++;
      if (step > INK_CONTRAST && !onInk) strokes++;
      onInk = step > INK_CONTRAST;
    }
    if (strokes >= BUSY_STROKES) busyRows++;
  }
  const pixels = info.width * info.height;
  return { paper: paper / pixels, coloured: coloured / pixels, flat: flat / pixels, busyRows };
}

/** Tells a page from a photograph, a drawing or a chart without the seconds that OCR takes. */
export async function looksLikePage(bytes: Uint8Array): Promise<boolean> {
  const { paper, coloured, busyRows } = await strokesIn(bytes);
  return paper > 0.6 && coloured < 0.04 && busyRows >= LEAST_BUSY_ROWS;
}

/** A page, or writing in any colours on a plain ground: a slide, a table, a screen. */
export async function showsWriting(bytes: Uint8Array): Promise<boolean> {
  const { paper, coloured, flat, busyRows } = await strokesIn(bytes);
  return busyRows >= LEAST_BUSY_ROWS && (flat > 0.55 || (paper > 0.6 && coloured < 0.04));
}

/** Any picture as an upright JPEG that a model or OCR can take. */
export async function pageOf(bytes: Uint8Array): Promise<Uint8Array> {
  const { default: sharp } = await import("sharp");
  const upright = sharp(bytes).rotate().flatten({ background: "white" });
  return upright
    .resize(MODEL_SIDE, MODEL_SIDE, { fit: "inside", withoutEnlargement: true })
    .jpeg({ quality: 92 })
    .toBuffer();
}
