import type { Letter } from "./letters.js";

/** Narrowed further, an `m` reads as an `n`. */
const LEGIBLE_SQUEEZE = 0.75;
/** In ems: a wider gap ends a word. */
const WORD_GAP = 0.35;

const endOf = ({ matrix, width }: Letter): number => matrix[4] + width * matrix[0];
const isLatin = ({ character, matrix }: Letter): boolean => /^[!-~]$/.test(character) && matrix[1] === 0;

function follows(last: Letter, next: Letter): boolean {
  const [, , , size, x, y] = next.matrix;
  const sameLine = last.matrix[5] === y && last.matrix[3] === size;
  return sameLine && isLatin(last) && isLatin(next) && !last.spaceAfter && Math.abs(x - endOf(last)) < size * WORD_GAP;
}

function setEvenly(word: Letter[]): void {
  const [first, last] = [word[0], word.at(-1)];
  const squeezed = ({ character, matrix }: Letter): boolean =>
    /\w|@/.test(character) && matrix[0] < matrix[3] * LEGIBLE_SQUEEZE;
  if (!first || !last || first === last || !word.some(squeezed)) return;
  let x = first.matrix[4];
  const [room, ems] = [endOf(last) - x, word.reduce((sum, { width }) => sum + width, 0)];
  const em = Math.min(room / ems, first.matrix[3]);
  const gap = (room - em * ems) / (word.length - 1);
  for (const letter of word) {
    const [, b, c, d, , f] = letter.matrix;
    letter.matrix = [em, b, c, d, x, f];
    x += letter.width * em + gap;
  }
}

/**
 * Many Korean fonts give every Latin letter half an em, and ours do not. Where that would crush a wide letter, the
 * whole word shares the room that the engine left for it.
 */
export function evenOutWords(letters: Letter[]): void {
  let start = 0;
  for (const [index, letter] of letters.entries()) {
    const next = letters[index + 1];
    if (next && follows(letter, next)) continue;
    if (index > start) setEvenly(letters.slice(start, index + 1));
    start = index + 1;
  }
}
