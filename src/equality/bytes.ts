type NativeCompare = (a: Uint8Array, b: Uint8Array) => number;

const WORTH_VIEWS = 256;
// Deno takes milliseconds to load `Buffer`, so `Buffer.compare` is used only after this many bytes in all.
const WORTH_LOADING_BUFFER = 1 << 24;
let bytesCompared = 0;

function sameBits(a: ArrayBufferView, b: ArrayBufferView): boolean {
  const size = a.byteLength;
  const compare = (bytesCompared += size) > WORTH_LOADING_BUFFER &&
    (globalThis as { Buffer?: { compare?: NativeCompare } }).Buffer?.compare;
  if (compare) {
    return !compare(
      new Uint8Array(a.buffer, a.byteOffset, size),
      new Uint8Array(b.buffer, b.byteOffset, size),
    );
  }
  const x = new DataView(a.buffer, a.byteOffset, size);
  const y = new DataView(b.buffer, b.byteOffset, size);
  let i = 0;
  for (; i + 4 <= size; i += 4) {
    if (x.getInt32(i, true) !== y.getInt32(i, true)) return false;
  }
  for (; i < size; i++) if (x.getInt8(i) !== y.getInt8(i)) return false;
  return true;
}

/** Whether two typed arrays of one class hold the same numbers. */
export function sameNumbers(a: Uint8Array, b: Uint8Array): boolean {
  if (a.length !== b.length) return false;
  if (a.length > WORTH_VIEWS && sameBits(a, b)) return true;
  // Different bits can still be equal floats: 0 and -0, or two NaNs.
  for (let i = 0; i < a.length; i++) {
    if (a[i] !== b[i] && !Object.is(a[i], b[i])) return false;
  }
  return true;
}
