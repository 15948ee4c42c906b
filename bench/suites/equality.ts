// Deep equality of two equal values that share no object.

import { isDeepStrictEqual } from "node:util";
import { dequal } from "npm:dequal@^2.0.3";
import { circularDeepEqual, deepEqual } from "npm:fast-equals@^6.4.4";
import { equal } from "../../equal.ts";
import { ratios, report } from "../support/measure.ts";
import { STD_ASSERT } from "../support/std.ts";
import { VALUES } from "../workloads/values.ts";

type Equal = (a: unknown, b: unknown) => boolean;

const SURVIVE_CYCLES: Record<string, Equal> = {
  "`node:util`": isDeepStrictEqual,
  "fast-equals, circular": circularDeepEqual,
  ...STD_ASSERT && { "`@std/assert`": (await import(STD_ASSERT)).equal },
};
const PEERS: Record<string, Equal> = {
  ...SURVIVE_CYCLES,
  "fast-equals": deepEqual,
  dequal,
};

const TARGETS: Record<string, number> = {
  "a small object": 0.9,
  "1,000 records with dates": 0.9,
  "a tree of 1,023 nodes": 0.9,
  "a 100 by 100 matrix": 0.9,
  "a 100 by 100 matrix of integers": 1.3,
  "a Map of 1,000 arrays": 0.9,
  "1,000 instances with a getter and a `toString`": 10,
};

function workOf(peer: Equal, make: (isSecond: boolean) => unknown): () => void {
  const a = make(false), b = make(true);
  return () => {
    if (!peer(a, b)) throw new Error("A peer found two equal values different");
  };
}

// Each has seen every kind of value before any is timed, as in a real program.
for (const make of Object.values(VALUES)) {
  for (const peer of [equal, ...Object.values(PEERS)]) {
    workOf(peer, make)();
  }
}

for (const [work, make] of Object.entries(VALUES)) {
  const values = ratios(
    workOf(equal, make),
    Object.values(PEERS).map((peer) => workOf(peer, make)),
    work.includes("Set") ? 15 : 61,
  );
  report(
    Object.keys(PEERS).map((against, i) => ({
      work,
      against,
      value: values[i],
      unit: "x",
      isPeer: true,
      target: against in SURVIVE_CYCLES ? TARGETS[work] ?? 1 : undefined,
    })),
  );
}
