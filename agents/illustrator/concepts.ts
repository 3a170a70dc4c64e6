import { DokkitError, reasonOf } from "../../support/errors.js";
import { readVocabulary } from "../../support/knowledge.js";
import type { Language, Message } from "../../support/message.js";
import { shorten, tidy } from "../../support/text.js";
import type { ImageField } from "../analyzer/analysis.js";
import { Vault } from "../models/vault.js";
import { plainText } from "../renderer/markdown.js";
import { type Figure, idOf, type Planning } from "./figure.js";
import { type ImageGenerator, nearestRatio, type Ratio } from "./generate.js";
import { imageCellsOf, wordingOf } from "./hosts.js";
import { prepareImage, printedWidth } from "./pictures/prepare.js";
import { type Place, placeAsAsked } from "./place.js";
import { leftOut, REFUSALS, untracedIn } from "./refusals.js";
import { mapSpecText, type Preset, type SpecOf } from "./spec.js";
import { patterns, titleOf } from "./words.js";

interface Prompts {
  presets: Record<Preset, { ratio: Ratio; style: string }>;
  product: string;
  rules: string;
  language: Record<Language, string>;
  /** The presets for image cells that nobody described, so that neighbours differ. */
  cells: Preset[];
}

interface Order {
  spec: SpecOf<"generated">;
  place: Place;
  ratio: Ratio;
}

const prompts = readVocabulary<Prompts>("figure-presets");
const MOST_GENERATED = 4;
const AT_ONCE = 4;

function inCell(cell: ImageField, spec: SpecOf<"generated">): Order {
  const ratio = cell.height > 0 ? nearestRatio(cell.width, cell.height) : prompts.presets[spec.preset].ratio;
  return { spec, place: { field: cell.id, after: "", width: cell.width }, ratio };
}

function requestedOrders(cells: ImageField[], planning: Planning): Order[] {
  const free = new Map(cells.map((cell) => [cell.id, cell]));
  return planning.requests.flatMap(({ field, after, spec }) => {
    if (spec.kind !== "generated") return [];
    const unknown = untracedIn(spec.title, planning);
    const [cell, host] = [free.get(field), planning.hosts.find((one) => one.field.id === field)];
    if (!unknown && cell && free.delete(field)) return [inCell(cell, spec)];
    if (!unknown && host)
      return [{ spec, place: placeAsAsked(host, after, planning), ratio: prompts.presets[spec.preset].ratio }];
    planning.warnings.push(leftOut(planning.mask(spec.title), unknown ?? REFUSALS.place));
    return [];
  });
}

/** A concept for each cell that asks to see the product, from the form's first summary of it. */
function ownOrders(cells: ImageField[], { analysis, answers, product: [name] }: Planning): Order[] {
  const summaries = analysis.fields.filter((field) => field.kind === "section" && field.summary);
  const summary = summaries.map(({ id }) => answers.find((answer) => answer.field === id)).find(Boolean);
  if (!name || summary?.kind !== "section") return [];
  const prompt = shorten(tidy(plainText(summary.markdown)), 600);
  const showing = cells.filter((cell) => patterns.product.test(wordingOf(cell)));
  return prompts.cells.flatMap((preset, index) => {
    const cell = showing[index];
    const title = titleOf(analysis.language, preset === "photorealistic" ? "scene" : "concept", name);
    return cell ? [inCell(cell, { kind: "generated", title, preset, prompt })] : [];
  });
}

async function paint(
  { spec: plain, place, ratio }: Order,
  generate: ImageGenerator,
  planning: Planning,
): Promise<Figure | Message> {
  const { analysis, mask, product, signal } = planning;
  const spec = mapSpecText(plain, mask);
  const about = product.length > 0 ? prompts.product.replace("{}", () => mask(product.join(" / "))) : "";
  const prompt = [
    prompts.presets[spec.preset].style,
    spec.prompt,
    about,
    prompts.rules,
    prompts.language[analysis.language],
  ]
    .filter(Boolean)
    .join("\n");
  try {
    const image = await prepareImage(
      await generate({ prompt: new Vault(planning.sources).hide(prompt), ratio }, signal),
      { photograph: true },
    );
    const caption = titleOf(analysis.language, "generated", spec.title);
    const width = place.host ? printedWidth(image, place.width) : undefined;
    return {
      id: idOf("generated", prompt + ratio),
      origin: "generated",
      field: place.field,
      after: place.after,
      caption,
      alt: caption,
      image,
      width,
      spec,
      evidence: [],
    };
  } catch (error) {
    if (signal?.aborted) throw error;
    return leftOut(
      spec.title,
      error instanceof DokkitError ? error.text : { en: reasonOf(error), ko: reasonOf(error) },
    );
  }
}

/** Pictures from the image model, side by side. One that fails costs a warning and nothing else. */
export async function generateConcepts(taken: Figure[], planning: Planning): Promise<Figure[]> {
  const { generate, maxGenerated = MOST_GENERATED, limit = Number.POSITIVE_INFINITY } = planning;
  if (!generate) {
    const titles = planning.requests.flatMap(({ spec }) =>
      spec.kind === "generated" ? [planning.mask(spec.title)] : [],
    );
    planning.warnings.push(...titles.map((title) => leftOut(title, REFUSALS.service)));
    return [];
  }
  const cells = imageCellsOf(planning.analysis).filter(
    (cell) => cell.purpose === "figure" && !taken.some((one) => one.field === cell.id),
  );
  const requested = requestedOrders(cells, planning);
  const orders = [
    ...requested,
    ...ownOrders(
      cells.filter((cell) => !requested.some((one) => one.place.field === cell.id)),
      planning,
    ),
  ];
  if (maxGenerated > 0 && orders.length > maxGenerated) {
    planning.warnings.push({
      en: `Only ${maxGenerated} of ${orders.length} illustrations were asked of Gemini. Raise --max-images for more.`,
      ko: `삽화 ${orders.length}개 가운데 ${maxGenerated}개만 Gemini에 요청했습니다. 더 필요하면 --max-images를 늘려 주세요.`,
    });
  }
  const { default: PQueue } = await import("p-queue");
  const paid = orders.slice(0, Math.max(0, Math.min(maxGenerated, limit - taken.length)));
  const results = await new PQueue({ concurrency: AT_ONCE }).addAll(
    paid.map((order) => () => paint(order, generate, planning)),
  );
  planning.warnings.push(...results.filter((result) => "en" in result));
  const figures = results.filter((result) => "id" in result);
  return figures.filter((figure, index) => figures.findIndex((other) => other.id === figure.id) === index);
}
