import { existsSync } from "node:fs";
import { copyFile, mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { requireVendored, vendored } from "../../support/vendored.js";

/** The little that is used of tesseract.js. */
interface Tesseract {
  createWorker(languages: string[], engine: number, options: object): Promise<Worker>;
}

interface Worker {
  setParameters(parameters: Record<string, string>): Promise<unknown>;
  recognize(image: Buffer, options: object, output: object): Promise<{ data: Page }>;
  terminate(): Promise<unknown>;
}

interface Recognized {
  text: string;
  confidence: number;
}

interface Page extends Recognized {
  blocks: { paragraphs: { lines: (Recognized & { words: Recognized[] })[] }[] }[] | null;
}

export interface Ocr {
  /** Undefined where the picture holds no text that can be trusted. */
  read(picture: Uint8Array): Promise<string | undefined>;
  close(): Promise<void>;
}

const LANGUAGES = ["kor", "eng"];
export const OCR_FILES = {
  library: "tesseract.js/src/index.js",
  worker: "tesseract.js/src/worker-script/node/index.js",
  data: LANGUAGES.map((code) => `@tesseract.js-data/${code}/4.0.0_best_int/${code}.traineddata.gz`),
};
const NEURAL_ENGINE = 1;
const ONE_COLUMN = "4";
const LEAST_CONFIDENCE = 65;
const LEAST_WORD_CONFIDENCE = 60;
const LEAST_LETTERS = 12;
/** About A4 at 300 dots to the inch. */
const LONGEST_SIDE = 3500;

export function hasOcr(): boolean {
  return [OCR_FILES.library, OCR_FILES.worker, ...OCR_FILES.data].every((path) => existsSync(vendored(path)));
}

/** Hangul that is misread often comes out as digits, which would pass for a fact. Doubtful ones give way to a mark. */
function trusted({ blocks }: Page): string {
  const lineText = ({ text, words }: Recognized & { words: Recognized[] }): string => {
    let [kept, from] = ["", 0];
    for (const word of words) {
      const at = text.indexOf(word.text, from);
      if (at < 0) continue;
      const doubtful = word.confidence < LEAST_WORD_CONFIDENCE && /\d/.test(word.text);
      kept += text.slice(from, at) + (doubtful ? "(?)" : word.text);
      from = at + word.text.length;
    }
    return kept + text.slice(from).trimEnd();
  };
  const paragraphs = (blocks ?? []).flatMap((block) => block.paragraphs);
  return paragraphs.map(({ lines }) => lines.map(lineText).join("\n")).join("\n\n");
}

async function recognize(worker: Worker, picture: Uint8Array): Promise<string | undefined> {
  const { default: sharp } = await import("sharp");
  const page = sharp(picture).rotate().flatten({ background: "white" }).greyscale();
  const fitted = page.resize(LONGEST_SIDE, LONGEST_SIDE, { fit: "inside", withoutEnlargement: true });
  const { data } = await worker.recognize(
    await fitted.png().toBuffer(),
    { rotateAuto: true },
    { text: true, blocks: true },
  );
  const letters = data.text.match(/\p{L}/gu)?.length ?? 0;
  return data.confidence >= LEAST_CONFIDENCE && letters >= LEAST_LETTERS ? trusted(data) : undefined;
}

/** Undefined where its files are missing. */
export async function startOcr(): Promise<Ocr | undefined> {
  if (!hasOcr()) return undefined;
  // tesseract.js downloads its data unless it is given one local folder that holds every language.
  const langPath = await mkdtemp(join(tmpdir(), "dokkit-ocr-"));
  try {
    await Promise.all(
      OCR_FILES.data.map((file, at) => copyFile(vendored(file), join(langPath, `${LANGUAGES[at]}.traineddata.gz`))),
    );
    const worker = await new Promise<Worker>((resolve, reject) => {
      const options = { langPath, workerPath: vendored(OCR_FILES.worker), cacheMethod: "none", errorHandler: reject };
      requireVendored<Tesseract>(OCR_FILES.library)
        .createWorker(LANGUAGES, NEURAL_ENGINE, options)
        .then(resolve, reject);
    });
    await worker.setParameters({
      preserve_interword_spaces: "1",
      tessedit_pageseg_mode: ONE_COLUMN,
      user_defined_dpi: "300",
      debug_file: "/dev/null",
    });
    return { read: (picture) => recognize(worker, picture), close: async () => void (await worker.terminate()) };
  } finally {
    await rm(langPath, { recursive: true, force: true });
  }
}
