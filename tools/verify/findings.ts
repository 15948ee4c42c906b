import { isBuiltin } from "node:module";
import type { Assertion } from "../project/assertions.ts";

/** Something that `verify` says of an output. */
export interface Finding {
  /** As it is printed. */
  text: string;
  /** "found" and "unsure" fail the command. "external" and "unseen" are only listed. */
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

/** The assertions from `also` or the setting. They have no marker, so their calls cannot be found once a bundler has inlined them. */
export function unseen(assertions: Assertion[]): Finding[] {
  return assertions.filter(({ stays, module }) =>
    !stays && module !== "console" && !isBuiltin(module)
  )
    .map(({ entry }) => ({ text: entry, kind: "unseen" }));
}
