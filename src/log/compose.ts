import { printInstances } from "../report/instances.ts";
import { isError } from "../equality/shape.ts";
import { type Callee, trace } from "../report/error.ts";
import { formatMessage } from "../report/message.ts";
import { configuredRedactor, settings } from "../report/settings.ts";
import { show } from "../report/show.ts";
import { sourceAt } from "../report/source.ts";
import { activeRedactor, withRedactor } from "../report/redactor.ts";

export const VALUE_WIDTH = 4000;
const CAUSES = 5;
const FRAMES = 30;

const calls = /* @__PURE__ */ new Map<string, string | undefined>();

/** The call of `entry` as it is written. Each is read from its file once. */
function callOf(entry: Callee): string | undefined {
  const { location } = trace(entry), key = JSON.stringify(location);
  if (location && !calls.has(key)) calls.set(key, sourceAt(location)[0]);
  return calls.get(key);
}

/** Whether `text` is a string literal in the call's source. Without the source, only a format or a label such as `"user:"` counts. */
function isConstant(text: string, count: number, call?: string): boolean {
  if (call === undefined) {
    return count > 0 && /%[sdifoOj](?!\w)|: ?$/.test(text);
  }
  return call.includes(JSON.stringify(text)) ||
    [..."\"'`"].some((quote) => call.includes(quote + text + quote));
}

/** The frames of an error, then of its causes. */
function stackOf(value: unknown, depth = 0): string[] {
  try {
    if (!isError(value) || activeRedactor()?.hides(value)) return [];
    const { stack = "", message, cause } = value;
    // The message comes first, and its lines may look like frames.
    const frames = stack.replace(message, "").split("\n")
      .filter((line) => /^\s+at |@.*:\d+$/.test(line)).slice(0, FRAMES)
      .map((line) => formatMessage(line.trim(), []));
    return cause === undefined || depth === CAUSES ? frames : [
      ...frames,
      `Caused by ${show(cause, "cause")}`,
      ...stackOf(cause, depth + 1),
    ];
  } catch {
    return [];
  }
}

/** A call's values, after calling the first one if it is a function. */
export function evaluated(given: unknown[]): unknown[] {
  const [first, ...rest] = given;
  try {
    return typeof first === "function" ? [first(), ...rest] : given;
  } catch (error) {
    return ["Making the message threw:", error, ...rest];
  }
}

/** What a call of `entry` says, and the stacks of the errors among its values. */
export function compose(
  entry: Callee,
  values: unknown[],
): { message: string; stack: string[] } {
  const [first, ...rest] = values;
  const call = settings().veil && callOf(entry);
  const redactor = configuredRedactor({
    values: typeof first === "string" ? rest : values,
    keys: [],
    sources: [call],
  });
  printInstances();
  const isText = typeof first === "string" &&
    (!redactor?.all || isConstant(first, rest.length, call));
  return withRedactor(redactor, () => ({
    message: isText
      ? formatMessage(first, rest, VALUE_WIDTH)
      : formatMessage(values.length ? "%s" : "", values, VALUE_WIDTH),
    stack: values.flatMap((value) => stackOf(value)),
  }));
}
