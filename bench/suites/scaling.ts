// Every check that reads a whole collection, at 2,000 items and at 20,000.
// V8 keeps a record of up to about 1,000 keys in another, faster form.

import { getHeapStatistics } from "node:v8";
import * as checks from "../../debug.ts";
import { ratios, report, type Row } from "../support/measure.ts";

interface Growth {
  name: string;
  time: number;
  memory: number;
}

const numbers = (n: number, from = 0) =>
  Array.from({ length: n }, (_, i) => from + i);
const records = (n: number, from = 0) =>
  numbers(n, from).map((id) => ({ id, tags: [id % 7] }));
const keyed = (n: number) =>
  Object.fromEntries(records(n).map((record) => [`k${record.id}`, record]));

/** Passing arguments of a given size, by the check's name and a variant. */
const ARGUMENTS: Record<string, (n: number) => unknown[]> = {
  "assertEquals of arrays": (n) => [records(n), records(n)],
  "assertEquals of records": (n) => [keyed(n), keyed(n)],
  "assertEquals of Sets": (
    n,
  ) => [new Set(records(n)), new Set(records(n).reverse())],
  "assertEquals of Maps": (n) =>
    [records(n), records(n).reverse()].map((keys) =>
      new Map(keys.map((key) => [key, key.id]))
    ),
  assertObjectMatch: (n) => [{ list: records(n) }, { list: records(n) }],
  assertContains: (n) => [records(n), records(n).at(-1)],
  assertNotContains: (n) => [records(n), { id: -1 }],
  assertOneOf: (n) => [records(n).at(-1), records(n)],
  assertArrayIncludes: (n) => [records(n), records(n).reverse()],
  assertSubset: (n) => [records(n), records(n).reverse()],
  assertNotSubset: (n) => [records(n, 1), records(n)],
  assertDisjoint: (n) => [records(n), records(n, n)],
  assertElementsMatch: (n) => [records(n), records(n).reverse()],
  assertNotElementsMatch: (n) => [records(n), records(n, 1).reverse()],
  assertUnique: (n) => [records(n)],
  assertEvery: (n) => [records(n), Boolean],
  assertIncreasing: (n) => [numbers(n)],
  assertAllAlmostEqual: (n) => [numbers(n), numbers(n)],
  "assertLength of records": (n) => [keyed(n), n],
};

/** The least bytes that one call allocates: a collection can throw its optimised code away. The runner makes the young generation large enough to hold them. */
function allocated(work: () => void): number {
  return Math.min(
    ...numbers(15).map(() => {
      (globalThis as { gc?: () => void }).gc!();
      const before = getHeapStatistics().used_heap_size;
      work();
      return getHeapStatistics().used_heap_size - before;
    }),
  );
}

function growth(
  name: string,
  work: (...args: never[]) => unknown,
  make: (n: number) => unknown[],
): Growth {
  const [small, large] = [make(2000), make(20_000)].map((args) => () =>
    work(...args as never[])
  );
  // Timing comes first, so that the code is optimised when its memory is measured.
  const [time] = ratios(large, [small], 41);
  // A page stands in for nothing, so that two calls that allocate nothing give 1.
  const memory = Math.max(allocated(large), 4096) /
    Math.max(allocated(small), 4096);
  return {
    name: name.replace(/\S+/, "`$&`"),
    time,
    memory,
  };
}

const all = Object.entries(ARGUMENTS).map(([name, make]) =>
  growth(
    name,
    checks[name.split(" ")[0] as keyof typeof checks] as () => void,
    make,
  )
);
const onRecords = all.filter(({ name }) => name.endsWith("records"));
const others = all.filter((one) => !onRecords.includes(one));
const row = (work: string, value: number, target?: number): Row => ({
  work,
  against: "a tenth of the size",
  value,
  unit: "x",
  target,
});
function worst(
  measure: "time" | "memory",
  among: Growth[],
  subjects: string,
): Row {
  const [first] = among.toSorted((a, b) => b[measure] - a[measure]);
  return row(
    `${measure}, the worst of ${among.length} on ${subjects}: ${first.name}`,
    first[measure],
    13,
  );
}
report([
  worst("time", others, "arrays, Sets and Maps"),
  ...onRecords.map(({ name, time }) => row(`time of ${name}`, time, 13)),
  row(
    "time of `Object.keys` alone",
    growth("", Object.keys, (n) => [keyed(n)]).time,
  ),
  worst("memory", all, "any collection"),
]);
