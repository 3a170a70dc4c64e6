import { MAX_SCANNED_PAGES } from "./limits.js";
import { type Ocr, startOcr } from "./ocr.js";
import type { Part, SourceFile } from "./reader.js";
import { parseText } from "./readers/text.js";

/** Reads the scanned pages of one file: by the model where there is one, else by OCR. Close it after use. */
export class Scanner {
  /** A page was met that no model read. */
  wantedModel = false;
  private ocr: Promise<Ocr | undefined> | undefined;
  private recognized = false;

  constructor(private readonly file: SourceFile) {}

  /** Undefined where there is no model, or it gives no text. */
  async ask(picture: Uint8Array, place: string): Promise<Part[] | undefined> {
    const markdown = await this.file.readScan?.(
      picture,
      picture[0] === 0xff ? "image/jpeg" : "image/png",
      this.file.name,
    );
    if (markdown !== undefined) return (await import("./readers/markdown.js")).parseMarkdown(markdown, () => place);
    this.wantedModel = true;
    return undefined;
  }

  /** Takes a PNG or a JPEG. Undefined where no text was found in it. */
  async read(picture: Uint8Array, place: string): Promise<Part[] | undefined> {
    this.file.signal?.throwIfAborted();
    const seen = await this.ask(picture, place);
    if (seen) return seen.length > 0 ? seen : undefined;
    return this.recognize(picture, place);
  }

  /** By OCR alone. */
  async recognize(picture: Uint8Array, place: string): Promise<Part[] | undefined> {
    this.ocr ??= startOcr();
    const text = await (await this.ocr)?.read(picture);
    if (!text) return undefined;
    this.recognized = true;
    const tabbed = text
      .replace(/ +: /g, ": ")
      .replace(/(?<=[^\s:]) {4,}/g, "\t")
      .replace(/ +/g, " ");
    return parseText(tabbed).map((part) => ({ ...part, place }));
  }

  async lacksOcr(): Promise<boolean> {
    return this.ocr !== undefined && !(await this.ocr);
  }

  warnUnread(places: string): void {
    this.file.warn({
      en: `No text could be read from a scan (${places}). A model reads scans better than the bundled OCR, and ${MAX_SCANNED_PAGES} pages of a file are read. Add the original document, or type the facts into a text file.`,
      ko: `스캔에서 글자를 읽지 못했습니다(${places}). 스캔은 내장 OCR보다 모델이 더 잘 읽으며, 파일마다 ${MAX_SCANNED_PAGES}쪽까지 읽습니다. 원본 문서를 넣거나 필요한 내용을 텍스트 파일에 적어 주세요.`,
    });
  }

  async close(): Promise<void> {
    await (await this.ocr)?.close();
    if (!this.recognized) return;
    this.file.warn({
      en: "Its text was read by OCR, which misreads some letters and digits. Check the answers that cite it.",
      ko: "OCR로 읽은 자료여서 글자나 숫자가 틀릴 수 있습니다. 이 파일을 근거로 한 답을 확인해 주세요.",
    });
  }
}
