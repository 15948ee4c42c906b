import { readFileSync, statSync } from "node:fs";
import { leftoversIn } from "../build/leftovers.ts";
import { Problem } from "../problem.ts";
import type { Invocation } from "./arguments.ts";

const LISTED = 20;

/** `falsework verify`. */
export function verify({ build: { entries } }: Invocation): void {
  for (const file of entries) {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
      throw new Problem(`${file}: there is no such file`);
    }
    const found = leftoversIn(readFileSync(file), file);
    if (found.length) {
      const more = found.length > LISTED
        ? [`and ${found.length - LISTED} more`]
        : [];
      throw new Problem(
        [`${file} is not stripped:`, ...found.slice(0, LISTED), ...more].join(
          "\n  ",
        ),
      );
    }
    console.log("%s", `${file}: no debug checks and no debug call sites`);
  }
}
