import process from "node:process";
import fc from "npm:fast-check@^4.11.0";

export { fc };

/** How many of `count` generated cases to try. `deno task test:unit` tries a tenth. */
export function samples(count) {
  return process.env.FALSEWORK_QUICK ? Math.ceil(count / 10) : count;
}

/** Checks a property with a fixed seed. */
export function property(numRuns, ...arbitrariesAndPredicate) {
  return fc.assert(fc.property(...arbitrariesAndPredicate), {
    seed: 20_26,
    numRuns,
  });
}

/** Values that `structuredClone` copies. */
export const cloneable = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 4 },
    fc.oneof(
      fc.integer({ min: 0, max: 2 }),
      fc.double(),
      fc.string({ maxLength: 3 }),
      fc.boolean(),
      fc.bigInt(),
      fc.constantFrom(null, undefined),
    ),
    fc.oneof(
      fc.date(),
      fc.uint8Array({ maxLength: 4 }),
      fc.constantFrom("a", "b+").map((source) => new RegExp(source)),
    ),
    fc.array(tie("value"), { maxLength: 4 }),
    fc.dictionary(fc.constantFrom("a", "b", "c"), tie("value"), {
      noNullPrototype: true,
    }),
    fc.array(tie("value"), { maxLength: 4 }).map((items) => new Set(items)),
    fc.array(fc.tuple(tie("value"), tie("value")), { maxLength: 3 }).map((
      entries,
    ) => new Map(entries)),
  ),
})).value;
