import type { Pixels } from "../../../formats/units.js";
import { pageImages } from "../page-images.js";
import type { Printed } from "../pages.js";

export interface PagePicture {
  /** A `data:` address. */
  uri: string;
  width: Pixels;
  height: Pixels;
}

/** About 130 dots to the inch on A4: eight-point type can be read. */
const WIDTH: Pixels = 1060;

export async function pagePictures(printed: Printed): Promise<PagePicture[]> {
  const { value } = await pageImages(printed, { width: WIDTH, format: "jpeg" });
  return value.map(({ bytes, width, height }) => ({
    uri: `data:image/jpeg;base64,${Buffer.from(bytes).toString("base64")}`,
    width,
    height,
  }));
}
