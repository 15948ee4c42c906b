import { readFileSync, statSync } from "node:fs";
import { leftoversIn } from "../build/leftovers.ts";
import { Problem } from "../problem.ts";
import type { Invocation } from "./arguments.ts";

const LISTED = 20;

/** `falsework verify`. */
export function verify({ build: { entries, also } }: Invocation): void {
  const faults = entries.flatMap((file) => {
    if (!statSync(file, { throwIfNoEntry: false })?.isFile()) {
      return `${file}: there is no such file`;
    }
    const found = leftoversIn(readFileSync(file), file, also);
    if (!found.length) {
      console.log("%s", `${file}: no debug checks and no debug call sites`);
    }
    const more = found.length > LISTED
      ? [`and ${found.length - LISTED} more`]
      : [];
    return found.length
      ? [`${file} is not stripped:`, ...found.slice(0, LISTED), ...more].join(
        "\n  ",
      )
      : [];
  });
  if (faults.length) throw new Problem(faults.join("\n"));
}
