import { inspect } from "node:util";
import { equal } from "../../equal.ts";
import * as checks from "../../debug.ts";

function failureOf(run) {
  try {
    run();
  } catch (error) {
    return error.message;
  }
}

// A user's custom inspection may have effects. A platform's hides the caches that no program can see.
function insides(...values) {
  return values.map((value) =>
    inspect(value, {
      showHidden: true,
      depth: 8,
      customInspect: Symbol.toStringTag in Object(value),
    })
  ).join();
}

/** The ways of comparing that do not give `wanted` for this pair, or that change it. */
export function dissenters(a, b, wanted) {
  const before = insides(a, b);
  const passes = (run) => failureOf(run) === undefined;
  const others = () => Array.from({ length: 10 }, (_, id) => ({ id }));
  const report = failureOf(() => checks.assertEquals([a], [b]));
  const verdicts = {
    equal: equal(a, b),
    reversed: equal(b, a),
    "in a Set": equal(new Set([a, ...others()]), new Set([...others(), b])),
    "as a key": equal(new Map([[a, 1], [{}, 2]]), new Map([[{}, 2], [b, 1]])),
    assertEquals: report === undefined,
    assertNotEquals: !passes(() => checks.assertNotEquals(a, b)),
    assertUnique: !passes(() => checks.assertUnique([a, b])),
    assertContains: passes(() => checks.assertContains([a], b)),
    assertSubset: passes(() => checks.assertSubset([a], [b])),
    // Lists of one item are not aligned, so the diff itself has to judge the pair.
    diff: /^ +1 difference:/m.test(
      failureOf(() => checks.assertEquals({ a, z: 1 }, { a: b, z: 2 })),
    ),
    again: equal(a, b),
  };
  return Object.keys(verdicts).filter((way) => verdicts[way] !== wanted)
    .concat(insides(a, b) === before ? [] : "changed");
}

/** What is wrong with a maker, whose values are alike for one argument and differ for two. */
export function faultsOf(name, make, alikeAreEqual = true) {
  return [
    ["alike", dissenters(make(1), make(1), alikeAreEqual)],
    ["different", dissenters(make(1), make(2), false)],
  ].filter(([, ways]) => ways.length).map(([pair, ways]) =>
    `${name}, ${pair}: ${ways.join(", ")}`
  );
}
