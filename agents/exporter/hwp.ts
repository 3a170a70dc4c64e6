import { withoutStoredLines } from "../../formats/hwp-records.js";
import type { FormDocument } from "../../formats/model.js";
import { openDocument } from "../../formats/open.js";
import { withHwpEngine } from "../../formats/rhwp.js";
import { paragraphsIn, picturesOf } from "../../formats/walk.js";
import { DokkitError, reasonOf } from "../../support/errors.js";
import type { Message, WithWarnings } from "../../support/message.js";
import { shorten, squeeze, tidy } from "../../support/text.js";
import { sectionsLackingLines } from "./hwpx-pdf/engine-copy.js";
import { withLayout } from "./hwpx-pdf/layout.js";

function failed({ en, ko }: Message, cause?: unknown): DokkitError {
  const text = {
    en: `No HWP was written: ${en}. Open the HWPX in Hangul and save it as HWP.`,
    ko: `HWP를 만들지 못했습니다: ${ko}. HWPX를 한글에서 열어 HWP로 저장해 주세요.`,
  };
  return new DokkitError("export", text, { cause });
}

/** What `copy` lacks of `original`, if anything. A paragraph that occurs twice must be there twice. */
export function lossBetween(original: FormDocument, copy: FormDocument): Message | undefined {
  const textsOf = ({ body, margins }: FormDocument): string[] =>
    paragraphsIn([...body, ...margins]).flatMap(({ text }) => (text.trim() ? [text] : []));
  const counts = new Map<string, number>();
  for (const text of textsOf(copy).map(squeeze)) counts.set(text, (counts.get(text) ?? 0) + 1);
  for (const text of textsOf(original)) {
    const left = counts.get(squeeze(text)) ?? 0;
    const quote = shorten(tidy(text), 60);
    if (left === 0)
      return { en: `the text "${quote}" did not survive`, ko: `"${quote}" 부분이 변환 중에 달라졌습니다` };
    counts.set(squeeze(text), left - 1);
  }
  const [had = 0, has = 0] = [original, copy].map((one) => picturesOf(one).filter(({ bytes }) => bytes).length);
  if (has >= had) return undefined;
  return { en: `only ${has} of ${had} pictures survived`, ko: `그림 ${had}개 중 ${has}개만 변환되었습니다` };
}

async function convert(bytes: Uint8Array): Promise<{ hwp: Uint8Array; back: Uint8Array; pages: [number, number] }> {
  try {
    // The engine makes up lines for an edited section, whose heights run on from page to page. Hangul would trust them.
    const hwp = withoutStoredLines(
      await withHwpEngine(bytes, (document) => document.exportHwp()),
      sectionsLackingLines(bytes),
    );
    const back = await withHwpEngine(hwp, (document) => document.exportHwpx());
    const pagesOf = (one: Uint8Array): Promise<number> =>
      withLayout(one, undefined, (document) => document.pageCount());
    return { hwp, back, pages: [await pagesOf(bytes), await pagesOf(back)] };
  } catch (error) {
    const reason = reasonOf(error);
    throw failed({ en: `the conversion failed (${reason})`, ko: `변환에 실패했습니다(${reason})` }, error);
  }
}

/** Converts an HWPX to HWP, and opens the result again to see that its text and pictures are all there. */
export async function exportHwp(bytes: Uint8Array): Promise<WithWarnings<Uint8Array>> {
  const original = openDocument(bytes);
  if (original.format !== "hwpx") {
    throw new DokkitError("usage", {
      en: "Only an HWPX can become an HWP, and this document is a DOCX. Fill the HWP or HWPX edition of the form, or open the DOCX in Hangul and save it as HWP.",
      ko: "HWP로는 HWPX만 내보낼 수 있는데, 이 문서는 DOCX입니다. HWP나 HWPX 양식으로 다시 작성하거나, DOCX를 한글에서 열어 HWP로 저장해 주세요.",
    });
  }
  const { hwp, back, pages } = await convert(bytes);
  const loss = lossBetween(original, openDocument(back));
  if (loss) throw failed(loss);
  const [before, after] = pages;
  const repaged = {
    en: `The HWP lays out to ${after} pages and the HWPX to ${before}. Both are estimates: check the count in Hangul before you submit.`,
    ko: `HWP는 ${after}쪽, HWPX는 ${before}쪽으로 계산됩니다. 둘 다 추정치이니 제출 전에 한글에서 쪽수를 확인해 주세요.`,
  };
  return { value: hwp, warnings: before === after ? [] : [repaged] };
}
