/** What a long narrative plan must reach. */
export interface Thresholds {
  /** QG1: characters in the document. */
  characters: number;
  /** QG2: characters in each narrative section. */
  sectionCharacters: number;
  /** QG8: pictures in the document. */
  pictures: number;
}

export const DEFAULT_THRESHOLDS: Thresholds = { characters: 7500, sectionCharacters: 500, pictures: 10 };
