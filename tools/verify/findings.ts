import { isBuiltin } from "node:module";
import type { Assertion } from "../project/assertions.ts";

/** Something that `verify` says of an output. */
export interface Finding {
  /** As it is printed. */
  text: string;
  /** An "external" and an "unseen" are only named. The others keep the output from being called clean. */
  kind: "found" | "unsure" | "external" | "unseen";
}

/** A finding that is beyond doubt. */
export function found(text: string): Finding {
  return { text, kind: "found" };
}

/** A finding that leaves the verdict open. */
export function unsure(text: string): Finding {
  return { text, kind: "unsure" };
}

/** The assertions that have no mark, so that nothing shows their calls once a bundler has inlined them. */
export function unseen(assertions: Assertion[]): Finding[] {
  return assertions.filter(({ stays, module }) =>
    !stays && module !== "console" && !isBuiltin(module)
  )
    .map(({ entry }) => ({ text: entry, kind: "unseen" }));
}
