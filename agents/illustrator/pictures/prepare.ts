import type { Sharp } from "sharp";
import type { Image } from "../../../formats/model.js";
import { fromPixels, type Pixels, type Points } from "../../../formats/units.js";
import { isSvg, rasteriseSvg } from "./svg.js";

/** 240 pixels to the inch across a page of text. */
const LONGEST_SIDE: Pixels = 1600;
const SHORTEST_LONGEST_SIDE: Pixels = 400;
const TALLEST_IN_TEXT: Points = 175;
/** A lossless picture that is heavier than this is a photograph. */
const HEAVY = 600_000;
const PRINT_SIDE = 16;

async function open(bytes: Uint8Array): Promise<Sharp> {
  const { default: sharp } = await import("sharp");
  // Cameras write slightly faulty files, which only warn. A truncated one is still an error.
  return sharp(isSvg(bytes) ? await rasteriseSvg(bytes, LONGEST_SIDE) : bytes, { failOn: "error" }).autoOrient();
}

async function encode(picture: Sharp, type: Image["type"], side: Pixels): Promise<Image> {
  const sized = picture.clone().resize(side, side, { fit: "inside", withoutEnlargement: true }).toColourspace("srgb");
  const encoder = type === "png" ? sized.png() : sized.flatten({ background: "white" }).jpeg({ quality: 85 });
  const { data, info } = await encoder.toBuffer({ resolveWithObject: true });
  return { bytes: new Uint8Array(data), type, width: info.width, height: info.height };
}

/** Upright, no larger than print needs, as PNG or JPEG, and without metadata such as where it was taken. */
export async function prepareImage(
  bytes: Uint8Array,
  { photograph = false, maxBytes = Number.POSITIVE_INFINITY } = {},
): Promise<Image> {
  const picture = await open(bytes);
  const lossy = photograph || (await picture.metadata()).format === "jpeg";
  let image = await encode(picture, lossy ? "jpeg" : "png", LONGEST_SIDE);
  if (image.type === "png" && image.bytes.length > Math.min(HEAVY, maxBytes))
    image = await encode(picture, "jpeg", LONGEST_SIDE);
  for (let side = LONGEST_SIDE * 0.7; image.bytes.length > maxBytes && side >= SHORTEST_LONGEST_SIDE; side *= 0.7) {
    image = await encode(picture, "jpeg", Math.round(side));
  }
  return image;
}

/** A thumbnail by which a picture is known again at another size or in another format. */
export async function thumbprint(image: Image): Promise<Uint8Array> {
  const picture = await open(image.bytes);
  return picture.flatten({ background: "white" }).resize(PRINT_SIDE, PRINT_SIDE, { fit: "fill" }).raw().toBuffer();
}

export function looksAlike(one: Uint8Array, other: Uint8Array): boolean {
  return one.length === other.length && one.every((value, index) => Math.abs(value - (other[index] ?? 0)) <= 12);
}

/** In running text, a picture keeps to about a quarter of a page and is never blown up. */
export function printedWidth(image: Image, room: Points): Points {
  return Math.min(room, fromPixels(image.width), (TALLEST_IN_TEXT * image.width) / image.height);
}
