import type { Image } from "../../../formats/model.js";
import type { Pixels } from "../../../formats/units.js";
import { shorten } from "../../../support/text.js";
import { type Figure, idOf, type Planning } from "../figure.js";
import { imageCellsOf } from "../hosts.js";
import { titleOf } from "../words.js";
import { catalogue, type OwnPicture, pictureNamed } from "./catalogue.js";
import { type Match, matchPictures } from "./match.js";
import { looksAlike, prepareImage, printedWidth, thumbprint } from "./prepare.js";

/** A smaller picture inside a document is an icon. */
const LEAST_SIDE: Pixels = 200;
const MOST_IN_TEXT = 10;
/** The rest of an upload limit is for the form, its text and the drawn figures. */
const SHARE_OF_UPLOAD = 0.6;

function figureOf({ picture, place, caption }: Match, image: Image, { analysis, mask }: Planning): Figure {
  const title = mask(shorten(caption || picture.title || titleOf(analysis.language, "picture"), 80));
  return {
    id: idOf("source", picture.bytes),
    origin: "source",
    field: place.field,
    after: place.after,
    caption: title,
    alt: title,
    image,
    width: place.host ? printedWidth(image, place.width) : undefined,
    evidence: [{ source: picture.source, place: picture.place, quote: picture.caption || picture.name }],
  };
}

function warnUnused(unused: OwnPicture[], { analysis, hosts, warnings }: Planning): void {
  const names = shorten(unused.map((picture) => picture.name).join(", "), 200);
  if (!names || (imageCellsOf(analysis).length === 0 && !hosts.some((host) => host.open))) return;
  warnings.push({
    en: `No place was found for these pictures: ${names}. Name each file after what it shows, in the words of the form or of your notes.`,
    ko: `넣을 자리를 찾지 못한 그림이 있습니다: ${names}. 양식이나 자료에 쓰인 말로, 무엇을 보여 주는지 파일 이름에 적어 주세요.`,
  });
}

/** The user's own pictures, those for image cells first. */
export async function placeOwnPictures(planning: Planning): Promise<Figure[]> {
  const { analysis, sources, signal, warnings } = planning;
  const upload = Math.min(...analysis.rules.flatMap((rule) => (rule.kind === "upload" ? [rule.bytes] : [])));
  const all = catalogue(sources);
  const images = new Map<OwnPicture, { image: Image; print: Uint8Array }>();
  const rejected = new Set<OwnPicture>();

  const isUsable = async (picture: OwnPicture, maxBytes: number): Promise<boolean> => {
    signal?.throwIfAborted();
    const image = await prepareImage(picture.bytes, { maxBytes }).catch(() => undefined);
    if (!image) {
      warnings.push({
        en: `The picture ${picture.name} is damaged and was left out. Save it again as PNG or JPEG.`,
        ko: `그림 ${picture.name}이(가) 손상되어 넣지 않았습니다. PNG나 JPEG로 다시 저장해 주세요.`,
      });
      return false;
    }
    const print = await thumbprint(image);
    const isAsked = planning.requests.some(({ spec }) => spec.kind === "picture" && pictureNamed([picture], spec.name));
    const isIcon = !picture.loose && Math.max(image.width, image.height) < LEAST_SIDE;
    if (!isAsked && (isIcon || [...images.values()].some((known) => looksAlike(known.print, print)))) return false;
    images.set(picture, { image, print });
    return true;
  };

  // Only pictures that have a place are decoded. Where one proves unusable, its place is offered to the others.
  for (;;) {
    const round = { ...planning, warnings: [] };
    const found = matchPictures(
      all.filter((picture) => !rejected.has(picture)),
      round,
    );
    const asked = planning.requests.filter(({ spec }) => spec.kind === "picture").length;
    const matches = [
      ...found.filter(({ place }) => !place.host),
      ...found.filter(({ place }) => place.host).slice(0, Math.max(MOST_IN_TEXT, asked)),
    ];
    const before = rejected.size;
    for (const { picture } of matches) {
      if (!images.has(picture) && !(await isUsable(picture, (upload * SHARE_OF_UPLOAD) / matches.length)))
        rejected.add(picture);
    }
    if (rejected.size > before) continue;
    warnings.push(...round.warnings);
    const wanted = (picture: OwnPicture): boolean =>
      picture.role === "figure" ||
      imageCellsOf(analysis).some((cell) => cell.purpose === (picture.role === "signature" ? "seal" : picture.role));
    warnUnused(
      all.filter(
        (picture) =>
          picture.loose &&
          wanted(picture) &&
          !rejected.has(picture) &&
          !matches.some((match) => match.picture === picture),
      ),
      planning,
    );
    return matches.flatMap((match) => {
      const image = images.get(match.picture)?.image;
      return image ? [figureOf(match, image, planning)] : [];
    });
  }
}
