// Passing checks in a debug build, against hand-written tests and other libraries.

import { explain } from "../../transform.ts";
import { loop, loopSource, sourceOf } from "../support/loop.ts";
import { ratios, report } from "../support/measure.ts";
import { load } from "../support/scratch.ts";
import { STD_ASSERT } from "../support/std.ts";

const NODE = `import assert from "node:assert/strict";`;
const CHAI = `import { assert, expect } from "npm:chai@^6.3.0";`;
const TINY = `import assert from "npm:tiny-invariant@^1.3.3";`;

function byHand(...conditions: string[]): string {
  return conditions.map((condition) =>
    `if (!(${condition})) throw new Error("failed");`
  ).join(" ");
}

async function compare(
  work: string,
  ours: string,
  target: number | undefined,
  others: Record<string, string | undefined>,
): Promise<void> {
  for (const [i, [against, source]] of Object.entries(others).entries()) {
    if (!source) continue;
    // chai would take seconds over the whole array.
    const length = against === "chai" ? 500 : undefined;
    const [value] = ratios(await loop(ours, "debug", length), [
      await loop(source, "debug", length),
    ]);
    report([{
      work,
      against,
      value,
      unit: "x",
      ...i ? { isPeer: true } : { target },
    }]);
  }
}

const BARE = "assert(i >= 0 && i < items.length);";
await compare("`assert`", sourceOf("oneAssert"), 1.2, {
  "`if … throw`": sourceOf("oneByHand"),
  "tiny-invariant": loopSource(TINY, BARE),
  "`@std/assert`": STD_ASSERT &&
    loopSource(`import { assert } from "${STD_ASSERT}";`, BARE),
  "`node:assert`": loopSource(NODE, BARE),
  "chai": loopSource(CHAI, BARE),
});

const NAMED =
  "assertLess(i, items.length); assertExists(items[i]); assertEquals(order[n], i);";
await compare(
  "`assertLess`, `assertExists`, `assertEquals`",
  sourceOf("namedChecks"),
  1.2,
  {
    "`if … throw`": loopSource(
      "",
      byHand("i < items.length", "items[i] != null", "order[n] === i"),
    ),
    "`@std/assert`": STD_ASSERT &&
      loopSource(
        `import { assertEquals, assertExists, assertLess } from "${STD_ASSERT}";`,
        NAMED,
      ),
    "`node:assert`": loopSource(
      NODE,
      "assert(i < items.length); assert(items[i] != null); assert.equal(order[n], i);",
    ),
    "chai": loopSource(
      CHAI,
      "assert.isBelow(i, items.length); assert.exists(items[i]); assert.strictEqual(order[n], i);",
    ),
  },
);

await compare(
  "a three-step chain",
  sourceOf("chain"),
  3,
  {
    "`if … throw`": loopSource(
      "",
      byHand("Number.isInteger(i)", "i >= 0", "i < items.length"),
    ),
    "chai": loopSource(
      CHAI,
      "expect(i).to.satisfy(Number.isInteger).and.be.at.least(0).and.be.below(items.length);",
    ),
  },
);

const BY_HAND = `const at = (items, i) => {
  ${byHand("i >= 0 && i < items.length")} const result = items[i]; ${
  byHand("result >= 0")
} return result;
};`;
await compare("a `contract`", sourceOf("contracted"), 3, {
  "`if … throw`": loopSource(BY_HAND, "", "at(items, i)"),
});

await compare(
  "an explained `assert`",
  explain(sourceOf("oneAssert"), { filename: "loops.ts" }).code,
  1.5,
  {
    "unexplained": sourceOf("oneAssert"),
  },
);

// Last, since it changes how V8 compiles every check from here on.
await load(
  `import { assert } from "@falsework/assert"; for (let i = 0; i < 100; i++) try { assert(i % 10); } catch {}`,
);
await compare(
  "`assert`, after a failure was caught",
  sourceOf("oneAssert"),
  undefined,
  {
    "`if … throw`": sourceOf("oneByHand"),
  },
);
