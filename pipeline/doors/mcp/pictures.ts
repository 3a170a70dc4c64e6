import { z } from "zod";
import { DokkitError } from "../../../support/errors.js";
import type { Message } from "../../../support/message.js";
import { openInput } from "../../context/inputs.js";
import { MOST_PICTURES, PICTURE_WIDTH } from "./images.js";
import type { Tool } from "./tools.js";

interface PagePictures {
  document: string;
  pageCount: number;
  /** The pages shown, counted from 1. */
  pages: number[];
  warnings: Message[];
  images: Uint8Array[];
}

/** A few pages of a document as pictures: those that are named, or the first. `resultOf` is the workspace that made it. */
async function pagePictures(
  document: string,
  wanted: number[] | undefined,
  resultOf: string | undefined,
  signal?: AbortSignal,
): Promise<PagePictures> {
  const [{ print }, { pageImages }] = await Promise.all([
    import("../../../agents/exporter/print.js"),
    import("../../../agents/exporter/page-images.js"),
  ]);
  const { value: printed, warnings } = await print((await openInput(document)).bytes, { signal });
  if (!printed) {
    const [en = "", ko = ""] = (["en", "ko"] as const).map((language) =>
      warnings.map((one) => one[language]).join(" "),
    );
    throw new DokkitError("export", { en, ko });
  }
  const pageCount = printed.pages.length;
  const pages = (wanted ?? printed.pages.map((_, at) => at + 1))
    .filter((page) => page <= pageCount)
    .slice(0, MOST_PICTURES);
  if (resultOf !== undefined) {
    const { resultPages } = await import("../host/pages.js");
    const range = { first: Math.min(...pages), last: Math.max(...pages) };
    const shown = (await resultPages(resultOf, range, signal)).filter(({ page = 0 }) => pages.includes(page + 1));
    const numbers = shown.map(({ page = 0 }) => page + 1);
    return { document, pageCount, pages: numbers, warnings, images: shown.map(({ bytes }) => bytes) };
  }
  const { value } = await pageImages(printed, { width: PICTURE_WIDTH, pages: pages.map((page) => page - 1), signal });
  return { document, pageCount, pages, warnings, images: value.map(({ bytes }) => bytes) };
}

const input = {
  document: z
    .string()
    .optional()
    .describe(
      "Path of a DOCX, HWPX or HWP. It is shown as it is. Default: the last result, with private numbers covered.",
    ),
  pages: z.array(z.number().int().min(1)).optional().describe("Counted from 1. Default: the first ones."),
  files: z.array(z.string()).optional().describe("Paths of pictures that an earlier reply named, in place of pages."),
  workspace: z.string().optional(),
};

export const picturesTool: Tool = {
  description: `Shows up to ${MOST_PICTURES} pages of a document as pictures.`,
  input,
  readOnly: true,
  async run(given, { path, workspace, options }) {
    const asked = z.object(input).parse(given);
    if (asked.files) return { pictures: asked.files.map((file) => path(file)) };
    const { status } = await import("../../commands/status.js");
    const document = asked.document ?? status({ workspace: workspace(asked.workspace) }).document;
    return pagePictures(
      path(document),
      asked.pages,
      asked.document ? undefined : workspace(asked.workspace),
      options.signal,
    );
  },
};
