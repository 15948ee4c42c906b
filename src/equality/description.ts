import { snapshot } from "./snapshot.ts";
import { isObject, type Keyed } from "./types.ts";

const LONGEST_INSPECTION = 200;

/** What a class shows of an instance, in place of its fields. */
export interface Description {
  value: unknown;
  /** Whether the value is finished text, as custom inspection gives it. */
  isText: boolean;
}

/**
 * What an instance's `toJSON`, custom inspection, `toString` or `valueOf` gives, or `undefined`
 * to print its fields. A method runs only if a snapshot can undo its writes.
 * Custom inspection needs `print` for nested values, and is skipped without it.
 */
export function descriptionOf(
  value: Keyed,
  print?: (part: unknown) => string,
): Description | undefined {
  const isOpaque = !Object.keys(value).length;
  const options = { depth: 2, stylize: String };
  const ways: [PropertyKey, unknown, unknown[]?][] = [
    ["toJSON", true],
    [Symbol.for("nodejs.util.inspect.custom"), print, [2, options, print]],
    [Symbol.for("Deno.customInspect"), print, [print, options]],
    ["toString", isOpaque],
    ["valueOf", isOpaque],
    [Symbol.toPrimitive, isOpaque],
  ];
  let data: Description | undefined;
  for (const [key, isWanted, args] of ways) {
    const method = Object.getPrototypeOf(value)?.[key];
    if (!isWanted || typeof method !== "function") continue;
    const before = snapshot(value);
    if (!before.isWhole) return undefined;
    try {
      const shown: unknown = method.apply(value, args ?? ["default"]);
      if (shown instanceof Promise) shown.catch(() => {});
      else if (isObject(shown)) {
        if (shown !== value && (isOpaque || args || Symbol.iterator in value)) {
          data ??= { value: shown, isText: false };
        }
      } else if (
        shown !== undefined &&
        shown !== Object.prototype.toString.call(value) &&
        !(args &&
          (`${shown}`.length > LONGEST_INSPECTION || /\n/.test(`${shown}`)))
      ) return { value: shown, isText: !!args };
    } catch {
      /* The next way may work. */
    } finally {
      before.restore();
    }
  }
  return data;
}
