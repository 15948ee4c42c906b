import type { Declaration } from "./declarations.ts";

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
      const later = kind === "decorator" ||
          /^(contract|addInvariant|assertSometimes)$/.test(name)
        ? ", failsLater: true"
        : "";
      const positions = overloads.map((f) => f.messageAt).filter((at) =>
        at >= 0
      );
      const messageAt = positions.length ? Math.min(...positions) : -1;
      return `["${name}", { kind: "${kind}", messageAt: ${messageAt}${result}${later} }]`;
    });
  return `
    import type { Signature } from "./signature.ts";

    /** The public functions. */
    export const FUNCTIONS: ReadonlyMap<string, Signature> = new Map<string, Signature>([${rows}]);`;
}
