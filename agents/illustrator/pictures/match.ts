import { letters } from "../../../support/text.js";
import type { ImageField } from "../../analyzer/analysis.js";
import type { Planning } from "../figure.js";
import { imageCellsOf, wordingOf } from "../hosts.js";
import { type Place, placeAsAsked, placeByHeading, placeByStatements, placeByTopic, placeByWords } from "../place.js";
import { leftOut, REFUSALS, untracedIn } from "../refusals.js";
import { best, shareIn, termsOf } from "../terms.js";
import { patterns } from "../words.js";
import { type OwnPicture, pictureNamed } from "./catalogue.js";

export interface Match {
  picture: OwnPicture;
  place: Place;
  /** A writer's caption, or the cell's label for a picture that has none. */
  caption?: string;
}

const RELATED = 0.3;

function inCell(cell: ImageField): Place {
  return { field: cell.id, after: "", width: cell.width };
}

function fit(picture: OwnPicture, cell: ImageField): number {
  return shareIn(termsOf(picture.title), termsOf([wordingOf(cell), ...cell.context].join(" ")));
}

function suits(picture: OwnPicture, cell: ImageField): boolean {
  const signs = picture.role === "seal" || picture.role === "signature";
  if (cell.purpose !== "seal")
    return picture.role === cell.purpose && (picture.role !== "document" || fit(picture, cell) >= RELATED);
  const named = (["seal", "signature"] as const).filter((role) => patterns[role].test(wordingOf(cell)));
  return signs && (named.length === 0 || named.some((role) => role === picture.role));
}

/** A face or a seal is never guessed: it must be a file of its own, and the one best fit for the one best cell. */
function personal(pictures: OwnPicture[], cells: ImageField[]): Match[] {
  const pairs = cells.flatMap((cell) =>
    pictures
      .filter((picture) => picture.loose && suits(picture, cell))
      .map((picture) => ({ picture, cell, score: fit(picture, cell) })),
  );
  return pairs
    .filter(
      (pair) =>
        !pairs.some(
          (rival) =>
            rival !== pair && (rival.cell === pair.cell || rival.picture === pair.picture) && rival.score >= pair.score,
        ),
    )
    .map(({ picture, cell }) => ({ picture, place: inCell(cell), caption: cell.label }));
}

/** Files named after a cell, as the open questions advise: `이미지.png`, `이미지 2.png`. */
function namedAfterCells(pictures: OwnPicture[], cells: ImageField[], taken: Match[]): Match[] {
  const stemOf = ({ name }: OwnPicture): string => letters(name.replace(/^.*\/|\.\w+$/g, ""));
  const matches = [...taken];
  const names = [
    (cell: ImageField, stem: string): boolean => stem === letters(cell.id),
    (cell: ImageField, stem: string): boolean => stem.replace(/\d{1,2}$/, "") === letters(cell.label),
  ];
  for (const isNamed of names) {
    for (const cell of cells.filter(({ id }) => !matches.some((match) => match.place.field === id))) {
      const free = pictures.filter(
        (one) => one.loose && one.role === "figure" && !matches.some((match) => match.picture === one),
      );
      const [picture, rival] = free.filter((one) => isNamed(cell, stemOf(one)));
      if (picture && (cell.purpose === "figure" || (cell.purpose !== "seal" && !rival)))
        matches.push({ picture, place: inCell(cell) });
    }
  }
  return matches.slice(taken.length);
}

function requested(pictures: OwnPicture[], cells: ImageField[], planning: Planning): Match[] {
  return planning.requests.flatMap(({ field, after, spec, calculations }) => {
    if (spec.kind !== "picture") return [];
    const picture = pictureNamed(pictures, spec.name);
    const [cell, host] = [cells.find(({ id }) => id === field), planning.hosts.find((one) => one.field.id === field)];
    const place = cell ? inCell(cell) : host && placeAsAsked(host, after, planning);
    const caption = untracedIn(spec.title, planning, calculations) ? undefined : spec.title;
    if (picture && place) return [{ picture, place, caption }];
    planning.warnings.push({
      en: `The picture "${spec.name}" was not placed in "${field}". Name a picture of the sources that is no portrait, seal or certificate, and an answered section or an image cell.`,
      ko: `그림 "${spec.name}"을(를) "${field}"에 넣지 못했습니다. 자료에 있는 그림(증명사진, 도장, 증명서 제외)과, 답이 있는 서술 항목이나 이미지 칸을 지정해 주세요.`,
    });
    return [];
  });
}

/** How surely a picture shows what a cell asks for. */
function scoreFor(cell: ImageField, picture: OwnPicture, { product }: Planning): number {
  const words = `${picture.title} ${picture.loose ? picture.name : ""}`;
  if (!patterns.product.test(wordingOf(cell))) return fit(picture, cell);
  if (patterns.notOurs.test(words)) return 0;
  const named = product.some((name) => words.includes(name));
  return (
    fit(picture, cell) +
    (patterns.product.test(words) ? RELATED : 0) +
    (named ? RELATED : 0) +
    shareIn(termsOf(picture.title), termsOf(product.join(" "))) / 2
  );
}

function inSection(picture: OwnPicture, planning: Planning): Place | undefined {
  const [heading = "", ...around] = picture.nearby.split("\n");
  const prose = around.filter((line) => line.length > 30 && !line.includes(picture.caption || "\n"));
  return (
    (prose.length > 0 ? placeByStatements(prose.slice(0, 1), planning) : undefined) ??
    placeByWords(picture.title, planning) ??
    placeByHeading(picture.title, planning) ??
    placeByHeading(heading, planning) ??
    placeByTopic(picture.title, planning) ??
    placeByTopic(heading, planning)
  );
}

/** Gives each picture one place at most: a cell that asks for it, or else the paragraph that it shows. */
export function matchPictures(pictures: OwnPicture[], planning: Planning): Match[] {
  const allCells = imageCellsOf(planning.analysis);
  const cells = allCells.filter((cell) => cell.purpose === "figure");
  const figures = pictures.filter((picture) => picture.role === "figure");
  const matches = personal(
    pictures,
    allCells.filter((cell) => cell.purpose !== "figure"),
  );
  matches.push(...namedAfterCells(pictures, allCells, matches));
  const unused = (): OwnPicture[] => figures.filter((picture) => !matches.some((match) => match.picture === picture));
  const empty = (): ImageField[] => cells.filter((cell) => !matches.some((match) => match.place.field === cell.id));

  for (const match of requested(figures, cells, planning)) {
    const { picture, place } = match;
    // A summary's cell may show again what a section shows.
    const isTwice = matches.some((one) => one.picture === picture && !one.place.host === !place.host);
    if (!isTwice && (place.host || empty().some(({ id }) => id === place.field))) matches.push(match);
    else planning.warnings.push(leftOut(picture.name, isTwice ? REFUSALS.twice : REFUSALS.place));
  }
  // A writer who drew for a cell had the list of pictures, and chose.
  const isDrawnFor = ({ id }: ImageField): boolean =>
    planning.requests.some(({ field, spec }) => field === id && spec.kind !== "picture" && spec.kind !== "generated");
  for (;;) {
    const pairs = empty()
      .filter((cell) => !isDrawnFor(cell))
      .flatMap((cell) => unused().map((picture) => ({ cell, picture })));
    const pair = best(pairs, ({ cell, picture }) => scoreFor(cell, picture, planning), RELATED);
    if (!pair) break;
    matches.push({ picture: pair.picture, place: inCell(pair.cell) });
  }
  for (const picture of unused()) {
    const place = picture.title || picture.nearby ? inSection(picture, planning) : undefined;
    if (place) matches.push({ picture, place, caption: picture.title || picture.nearby.split("\n")[0] });
  }
  return matches;
}
