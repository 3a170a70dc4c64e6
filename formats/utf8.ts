/** A larger buffer is not kept for the next text. */
const MOST_KEPT = 16 * 2 ** 20;
const MOST_BYTES_PER_UNIT = 3;

let kept = Buffer.alloc(0);

/** The UTF-8 of all that `produce` writes. It is gathered in one buffer that serves again, so `produce` must not call this. */
export function utf8Of(produce: (write: (text: string) => void) => void): Buffer {
  let [buffer, length] = [kept, 0];
  produce((text) => {
    const needed = length + text.length * MOST_BYTES_PER_UNIT;
    if (needed > buffer.length) buffer = Buffer.concat([buffer.subarray(0, length)], needed * 2);
    length += buffer.write(text, length);
  });
  if (buffer.length <= MOST_KEPT) kept = buffer;
  return Buffer.from(buffer.subarray(0, length));
}
