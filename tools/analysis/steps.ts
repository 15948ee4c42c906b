// What the tools know about the steps of a chain, read from their definitions.

import { type Step, steps, waitingSteps } from "../../src/fluent/steps.ts";

/** A step's message comes after its parameters, which are those of its `test` function minus the subject. */
function messagePositions(
  all: Record<string, Step<unknown>>,
): [string, number][] {
  return Object.entries(all).map(([name, { test }]) => [name, test.length - 1]);
}

/** The steps of a chain, each with the position of its message, or -1. */
export const STEPS: ReadonlyMap<string, number> = new Map([
  ...messagePositions(steps()),
  ["because", -1],
  ["satisfies", 1],
  ["has", -1],
  ["each", -1],
]);

/** Likewise, the steps that give a promise. */
export const WAITING_STEPS: ReadonlyMap<string, number> = new Map(
  messagePositions(waitingSteps()),
);

/** The steps of both kinds. */
export const ALL_STEPS = new Map([...WAITING_STEPS, ...STEPS]);
