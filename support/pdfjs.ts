/** PDF.js trims its font buffers with a method that came with Node 21. Without it, it stops at a page's first text. */
export function supplyBufferTransfer(): void {
  if ("transferToFixedLength" in ArrayBuffer.prototype) return;
  Object.defineProperty(ArrayBuffer.prototype, "transferToFixedLength", {
    configurable: true,
    writable: true,
    value(this: ArrayBuffer, length = this.byteLength): ArrayBuffer {
      const copy = new Uint8Array(length);
      copy.set(new Uint8Array(structuredClone(this, { transfer: [this] })).subarray(0, length));
      return copy.buffer;
    },
  });
}
