import type { Scene } from "./scene.js";

/** Three times the engine's 96 pixels to the inch: enough for print, and it keeps photos under upload limits. */
const PIXELS_PER_UNIT = 3;

async function printable(uri: string, width: number, height: number): Promise<string> {
  const data = /^data:[^,]*;base64,(.*)$/s.exec(uri)?.[1];
  if (data === undefined) throw new Error("the picture is not in the file");
  const { default: sharp } = await import("sharp");
  const picture = sharp(Buffer.from(data, "base64"));
  const { format } = await picture.metadata();
  picture.resize({ width, height, fit: "outside", withoutEnlargement: true });
  const type = format === "jpeg" ? "jpeg" : "png";
  const bytes = await (type === "jpeg" ? picture.jpeg({ quality: 90 }) : picture.png()).toBuffer();
  return `data:image/${type};base64,${bytes.toString("base64")}`;
}

/**
 * Re-encodes a page's pictures, and returns how many could not be read and were taken out. PDFKit knows only PNG and
 * JPEG, crashes on a damaged one, and would read any other address from the disk. `done` spares repeated logos.
 */
export async function preparePictures(scene: Scene, done: Map<string, string | undefined>): Promise<number> {
  const roots = [...scene.marks.map(({ element }) => element), ...scene.definitions];
  let unreadable = 0;
  for (const image of roots.flatMap((root) => (root.name === "image" ? [root] : root.all("image")))) {
    const uri = image.get("href") ?? image.get("xlink:href") ?? "";
    const [width = 1, height = 1] = ["width", "height"].map(
      (side) => Math.ceil(image.number(side) * PIXELS_PER_UNIT) || 1,
    );
    const key = `${width} ${height} ${uri}`;
    if (!done.has(key)) done.set(key, await printable(uri, width, height).catch(() => undefined));
    const href = done.get(key);
    image.unset("href", "xlink:href");
    if (href) image.set({ href });
    else unreadable++;
  }
  return unreadable;
}
