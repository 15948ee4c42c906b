// What stands for many values in a pattern: a rule or another Standard Schema,
// or an object with `asymmetricMatch`, as Jest's and Vitest's `expect.any` gives.

import type { SchemaIssue } from "../checks/types.ts";
import { heldBy } from "./hidden_state.ts";
import { isObject, type Keyed } from "./types.ts";

/** One complaint of a matcher, with the keys that lead to its place. */
export interface Issue {
  message: string;
  keys: PropertyKey[];
}

/** Whether `value` is a matcher. ArkType's schemas are functions. */
export function isMatcher(value: unknown): value is Keyed {
  return (isObject(value) || typeof value === "function") &&
    ("~standard" in value ||
      typeof (value as Keyed)["asymmetricMatch"] === "function");
}

/** Whether there is a matcher anywhere in `pattern`. */
export function holdsMatcher(pattern: unknown): boolean {
  const parts = new Set([pattern]);
  for (const part of parts) {
    if (isMatcher(part)) return true;
    if (!isObject(part) || ArrayBuffer.isView(part)) continue;
    for (const held of heldBy(part)) parts.add(held);
  }
  return false;
}

/** Whether `value` can stand in a path. */
export function isPropertyKey(value: unknown): value is PropertyKey {
  const type = typeof value;
  return type === "string" || type === "number" || type === "symbol";
}

/** An issue of a Standard Schema, with its path as plain keys. */
export function readIssue({ message, path = [] }: SchemaIssue): Issue {
  const keys: PropertyKey[] = [];
  // Not `path.map`: ArkType's path is an Array subclass whose constructor would take the new length for a key.
  for (const step of path) {
    const key: unknown = typeof step === "object" ? step?.key : step;
    // A Set's member, or the value under an object in a Map, has no such key.
    if (!isPropertyKey(key)) break;
    keys.push(key);
  }
  return { message, keys };
}

/** The issues that a matcher finds with a value, or `undefined` if it accepts it. Throws for an async or broken schema. */
export function issuesOf(matcher: Keyed, value: unknown): Issue[] | undefined {
  const standard = matcher["~standard"] as
    | { validate(value: unknown): unknown }
    | undefined;
  const result = standard
    ? standard.validate(value)
    : (matcher["asymmetricMatch"] as (value: unknown) => unknown)(value);
  if (isObject(result) && typeof result["then"] === "function") {
    Promise.allSettled([result]);
    throw new TypeError(
      "an async schema in the pattern gave a promise, which this check cannot wait for",
    );
  }
  if (!standard) return result ? undefined : [];
  if (!isObject(result)) throw new TypeError("a schema gave no result");
  const issues = result["issues"] as Iterable<SchemaIssue> | undefined;
  return issues && Array.from(issues, readIssue);
}
