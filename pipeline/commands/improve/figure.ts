import type { Field } from "../../../agents/analyzer/analysis.js";
import { altOf } from "../../../agents/illustrator/describe.js";
import { type Figure, idOf } from "../../../agents/illustrator/figure.js";
import { prepareImage, printedWidth } from "../../../agents/illustrator/pictures/prepare.js";
import { refusalOf } from "../../../agents/illustrator/refusals.js";
import { roomIn } from "../../../agents/illustrator/room.js";
import { type DrawnSpec, mapSpecText, specText } from "../../../agents/illustrator/spec.js";
import { DokkitError } from "../../../support/errors.js";
import type { Job } from "../../context/job.js";
import type { RunOptions } from "../../context/options.js";
import type { Result } from "../../context/result.js";
import { fieldNamed } from "./find-field.js";
import { revise } from "./revise.js";

export interface FigureOptions extends RunOptions {
  /** The id of a section, a list or a picture's cell. */
  field: string;
  /** The id of the figure to change. Left out, `picture` is added. */
  figure?: string;
  caption?: string;
  /** New words and numbers for a drawn figure, in the order of `textsOf`. */
  texts?: string[];
  /** The user's own picture file, which takes the figure's place. */
  picture?: Uint8Array;
  remove?: boolean;
}

function drawnSpec({ spec }: Pick<Figure, "spec">): DrawnSpec | undefined {
  return spec && spec.kind !== "picture" && spec.kind !== "generated" ? spec : undefined;
}

/** The words and numbers in a drawn figure, without its caption. */
export function textsOf(figure: Pick<Figure, "spec">): string[] {
  const texts: string[] = [];
  const note = (text: string): string => {
    if (text) texts.push(text);
    return text;
  };
  const spec = drawnSpec(figure);
  if (spec) mapSpecText({ ...spec, title: "" }, note);
  return texts;
}

async function redrawn(job: Job, field: Field, figure: Figure, old: DrawnSpec, texts: string[]): Promise<Figure> {
  const left = [...texts];
  const changed = mapSpecText({ ...old, title: "" }, (text) => text && (left.shift() ?? text));
  const spec = { ...changed, title: figure.caption };
  const { loadLayOut, rasterise } = await import("../../../agents/illustrator/draw/draw.js");
  const room = roomIn(field, job.analysis, "requested");
  const canvas = (await loadLayOut(spec.kind))(spec, room, job.analysis.language);
  if ("refusal" in canvas) throw new DokkitError("usage", refusalOf(canvas, room));
  return { ...figure, spec, alt: altOf(spec), image: await rasterise(canvas), width: canvas.width };
}

async function ownPicture(job: Job, field: Field, bytes: Uint8Array, caption: string, after = ""): Promise<Figure> {
  const image = await prepareImage(bytes).catch((cause: unknown) => {
    const text = {
      en: "The file is not a picture that can be read. Save it as PNG or JPEG, and choose it again.",
      ko: "읽을 수 있는 그림 파일이 아닙니다. PNG나 JPEG로 저장한 뒤 다시 골라 주세요.",
    };
    throw new DokkitError("usage", text, { cause });
  });
  const room = field.kind === "section" ? field.width : job.analysis.page.width;
  const width = field.kind === "image" ? undefined : printedWidth(image, room);
  return { id: "", origin: "source", field: field.id, after, caption, alt: caption, image, width, evidence: [] };
}

async function changed(job: Job, field: Field, old: Figure | undefined, options: FigureOptions): Promise<Figure> {
  const { picture, texts, caption = old?.caption ?? field.label } = options;
  if (picture && field.kind !== "value" && field.kind !== "choice")
    return ownPicture(job, field, picture, caption, old?.after);
  if (!old) {
    throw new DokkitError("usage", {
      en: `"${field.label}" has no such figure. Choose a picture file for a section or a picture's cell.`,
      ko: `"${field.label}"에는 그런 그림이 없습니다. 서술 항목이나 그림 칸에 넣을 그림 파일을 골라 주세요.`,
    });
  }
  const spec = drawnSpec(old);
  return spec && texts ? redrawn(job, field, { ...old, caption }, spec, texts) : { ...old, caption };
}

/** Adds, changes or removes one figure as the user wishes. No writer runs. */
export function setFigure(options: FigureOptions): Promise<Result> {
  return revise(
    { ...options, images: true },
    {
      action: "set",
      async write(job, work) {
        const field = fieldNamed(job.analysis, options.field);
        const old = work.figures.find(
          (figure) => figure.field === field.id && (figure.id === options.figure || field.kind === "image"),
        );
        const made = options.remove ? undefined : await changed(job, field, old, options);
        // A figure is known by its id, so one that changed must get another.
        const own = made
          ? [{ ...made, id: idOf(made.origin, Buffer.concat([made.image.bytes, Buffer.from(made.caption)])) }]
          : [];
        return {
          ...work,
          // What the user types is as good as a source, or tracing would take the figure out.
          statements: [
            ...new Set([
              ...work.statements,
              ...own.map(({ caption }) => caption),
              ...(options.texts ? own.flatMap(({ spec }) => (spec ? specText(spec) : [])) : []),
            ]),
          ],
          figures: old ? work.figures.flatMap((figure) => (figure === old ? own : figure)) : [...work.figures, ...own],
          requests: work.requests.filter(({ field, spec }) => field !== old?.field || spec.title !== old.spec?.title),
        };
      },
    },
  );
}
