import { availableParallelism } from "node:os";
import { setImmediate } from "node:timers/promises";
import type { Pixels } from "../../../formats/units.js";
import { pageImages } from "../page-images.js";
import type { Print, Printed } from "../pages.js";

export interface PagePicture {
  /** A `data:` address. */
  uri: string;
  width: Pixels;
  height: Pixels;
}

/** About 130 dots to the inch on A4: eight-point type can be read. */
const PICTURE = { width: 1060, format: "jpeg" } as const;

export async function pagePictures(printed: Printed): Promise<PagePicture[]> {
  const { value } = await pageImages(printed, PICTURE);
  return value.map(({ bytes, width, height }) => ({
    uri: `data:image/jpeg;base64,${Buffer.from(bytes).toString("base64")}`,
    width,
    height,
  }));
}

/**
 * While `print` waits for another thread or process, draws the report's pictures of the pages that the last two drafts
 * had in common, which will probably stay. The first page is always drawn, so that the drawing code is ready.
 */
export function withPicturesAhead(print: Print): Print {
  if (availableParallelism() < 2) return print;
  let last: Printed | undefined;
  let earlier = new Set<string | undefined>();
  const drawAhead = async (printed: Printed, signal: AbortSignal): Promise<unknown> => {
    const looks = printed.layout?.map(({ look }) => look) ?? [];
    const pages = looks.flatMap((look, page) => (page === 0 || earlier.has(look) ? [page] : []));
    earlier = new Set(looks);
    await setImmediate(undefined, { signal });
    return pageImages(printed, { ...PICTURE, pages, signal, unhurried: true });
  };
  return async (bytes) => {
    const printed = new AbortController();
    // The report draws what is missing, and says why if it cannot.
    const drawing = last && drawAhead(last, printed.signal).catch(() => undefined);
    try {
      const outcome = await print(bytes);
      last = outcome.value;
      return outcome;
    } finally {
      printed.abort();
      await drawing;
    }
  };
}
