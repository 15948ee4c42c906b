import { format } from "./error.ts";
import { showArgument } from "./show.ts";
import { activeVeil } from "./veil.ts";

/**
 * A user's own text and its arguments, as a message or a log line has them.
 * What follows the mention of a hidden name is taken for its value.
 */
export function say(text: string, args: unknown[], width?: number): string {
  const veil = activeVeil();
  const print = (value: unknown, directive: string) =>
    showArgument(value, directive, width);
  if (!veil) return format(text, args, print);

  const bare = args.length ? text.replace(/%[sdifoOj]\W*/g, "\0") : text;
  // Only the text before a directive can spell out a value of its own.
  const isSpelt = bare.split("\0").some((part) => veil.spells(part));
  const isComplete = isSpelt && bare === text;
  let isNamed = veil.mentions(text);
  return veil.text(
    format(isSpelt ? veil.mask : text, args, (value, directive) => {
      if (isNamed && !(isComplete && typeof value === "number")) {
        return veil.mask;
      }
      isNamed ||= typeof value === "string" && veil.mentions(value);
      return print(value, directive);
    }),
  );
}
