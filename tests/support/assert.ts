// In Deno, the comparisons that `node:assert/strict` exports by name are the loose ones.
export {
  deepStrictEqual as deepEqual,
  doesNotMatch,
  fail,
  match,
  notStrictEqual as notEqual,
  ok,
  rejects,
  strictEqual as equal,
  throws,
} from "node:assert";
