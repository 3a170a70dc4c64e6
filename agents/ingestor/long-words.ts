import { shorten } from "../../support/text.js";
import { MAX_WORD_LENGTH } from "./limits.js";
import type { SourceFile } from "./reader.js";

/** Chinese and Japanese part their sentences with these signs, and with no space. */
const WORD = /[^\s。、，]+/g;
const PICTURE = /data:image\/[\w+.-]+;base64,/;

/** Leaves out what is too long to be a word. Many patterns take a time that grows with the square of a word's length. */
export class LongWords {
  private readonly places = new Set<string>();

  /** With `keepPictures`, a picture that Markdown holds as a `data:` address stays. */
  without(text: string, place: string, keepPictures = false): string {
    if (text.length <= MAX_WORD_LENGTH) return text;
    return text.replace(WORD, (word) => {
      if (word.length <= MAX_WORD_LENGTH || (keepPictures && PICTURE.test(word.slice(0, 400)))) return word;
      this.places.add(place);
      return "";
    });
  }

  warn(file: SourceFile): void {
    if (this.places.size === 0) return;
    const places = shorten([...this.places].join(", "), 80);
    file.warn({
      en: `Runs of over ${MAX_WORD_LENGTH} characters without a space were left out (${places}). If one is text, put spaces into it.`,
      ko: `띄어쓰기 없이 ${MAX_WORD_LENGTH}자를 넘는 부분은 뺐습니다(${places}). 글이 맞다면 띄어쓰기를 넣어 주세요.`,
    });
  }
}
