export type Language = "ko" | "en";

/** Something said to the user, in both languages. The door that shows it picks one. */
export type Message = Record<Language, string>;

/** A step's value with whatever the step had to leave out or assume. */
export interface WithWarnings<T> {
  value: T;
  warnings: Message[];
}

/** The language that most of a text is written in. One Hangul syllable weighs as much as three letters. */
export function languageOf(text: string): Language {
  const hangul = text.match(/[가-힣]/g)?.length ?? 0;
  const latin = text.match(/[A-Za-z]/g)?.length ?? 0;
  return hangul > 0 && hangul * 3 >= latin ? "ko" : "en";
}
