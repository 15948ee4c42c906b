// The equalities that users supply: `configure({ equals })`, then a class's own.

import { type Equals, settings } from "../report/settings.ts";
import type { Keyed } from "./shape.ts";

type Equal = (a: unknown, b: unknown) => boolean;
/** Compares two values. Without `useCustom`, it skips custom equality for that pair but not for their parts. */
type Compare = (a: unknown, b: unknown, useCustom: boolean) => boolean;

const EQUALS = /* @__PURE__ */ Symbol.for("falsework.equals");
/** The pairs for which a custom equality is running. Meeting one again means a cycle. */
const open: [object, object][] = [];
let current: ReturnType<typeof settings> | undefined;

/** What `configure({ equals })` has set. */
export function configuredEquals(): Equals | undefined {
  return (current ??= settings()).equals;
}

/** Whether the class of `value` has an equality of its own. */
export function hasOwnEquality(value: object): boolean {
  return EQUALS in value && Object.getPrototypeOf(value) !== Object.prototype;
}

function checked(verdict: unknown, source: string): boolean {
  if (typeof verdict === "boolean") return verdict;
  if (verdict instanceof Promise) verdict.catch(() => {});
  throw new TypeError(`${source} must return a boolean, not ${typeof verdict}`);
}

/** The user's verdict on two objects, if there is one. */
export function customVerdict(
  a: Keyed,
  b: Keyed,
  compare: Compare,
): boolean | undefined {
  const equals = configuredEquals();
  const isOwn = hasOwnEquality(a) &&
    Object.getPrototypeOf(a) === Object.getPrototypeOf(b);
  if (!equals && !isOwn) return undefined;
  if (open.some(([x, y]) => x === a && y === b)) return true;
  // Calling `equal(a, b)` on the same pair asks for the default comparison.
  const equal: Equal = (x, y) =>
    compare(x, y, !(x === a && y === b || x === b && y === a));
  open.push([a, b]);
  try {
    const verdict = equals?.(a, b, equal);
    if (verdict !== undefined) return checked(verdict, "The equals setting");
    if (!isOwn) return undefined;
    return checked(
      (a[EQUALS] as (other: object, equal: Equal) => unknown)(b, equal),
      "A falsework.equals method",
    );
  } finally {
    open.pop();
  }
}
