import { type Step, steps, waitingSteps } from "../../src/fluent/steps.ts";
import type { Declaration } from "./declarations.ts";

function messagePositions(
  all: Record<string, Step<unknown>>,
): Record<string, number> {
  return Object.fromEntries(
    Object.entries(all).map(([name, { test }]) => [name, test.length - 1]),
  );
}

/** The steps of a chain, each with the position of its message, or -1. */
export const STEPS: Record<string, number> = {
  ...messagePositions(steps()),
  because: -1,
  satisfies: 1,
  has: -1,
  each: -1,
};

/** Likewise, the steps that give a promise. */
export const WAITING_STEPS: Record<string, number> = messagePositions(
  waitingSteps(),
);

function kindOf(overloads: Declaration[]): string {
  const [{ name, returns }] = overloads;
  const waiting = overloads.filter((f) => f.returns.includes("Promise<"));
  if (waiting.length) {
    return waiting.length < overloads.length ? "either" : "async";
  }
  if (name === "assumeExists" || name === "contract") return "identity";
  if (returns === "never") return "never";
  if (returns.startsWith("Chain<")) return "chain";
  return returns.includes("Decorator<") ? "decorator" : "check";
}

/** The table by which the tools know the public functions. */
export function namesFile(
  functions: Declaration[],
  musts: Declaration[],
): string {
  const rows = [...Map.groupBy([...functions, ...musts], ({ name }) => name)]
    .map(([name, overloads]) => {
      const [first] = overloads;
      const kind = musts.includes(first) ? "must" : kindOf(overloads);
      const result = /^(Promise<)?unknown/.test(first.returns)
        ? ", hasResult: true"
        : "";
      const later =
        kind === "decorator" || /^(contract|addInvariant)$/.test(name)
          ? ", failsLater: true"
          : "";
      const positions = overloads.map((f) => f.messageAt).filter((at) =>
        at >= 0
      );
      const messageAt = positions.length ? Math.min(...positions) : -1;
      return `["${name}", { kind: "${kind}", messageAt: ${messageAt}${result}${later} }]`;
    });
  const table = (positions: Record<string, number>) =>
    `ReadonlyMap<string, number> = new Map(${
      JSON.stringify(Object.entries(positions))
    })`;
  return `
    import type { Signature } from "./signature.ts";

    /** The public functions. */
    export const FUNCTIONS: ReadonlyMap<string, Signature> = new Map<string, Signature>([${rows}]);

    /** The steps of a chain, each with the position of its message, or -1. */
    export const STEPS: ${table(STEPS)};

    /** Likewise, the steps that give a promise. */
    export const WAITING_STEPS: ${table(WAITING_STEPS)};`;
}
