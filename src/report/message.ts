import { format } from "./error.ts";
import { showArgument } from "./show.ts";
import { activeRedactor } from "./redactor.ts";

/**
 * A user's own text and its arguments, as a message or a log line has them.
 * What follows the mention of a hidden name is taken for its value.
 */
export function formatMessage(
  text: string,
  args: unknown[],
  width?: number,
): string {
  const redactor = activeRedactor();
  const print = (value: unknown, directive: string) =>
    showArgument(value, directive, width);
  if (!redactor) return format(text, args, print);

  const bare = args.length ? text.replace(/%[sdifoOj]\W*/g, "\0") : text;
  // Only the text before a directive can spell out a value of its own.
  const isSpelt = bare.split("\0").some((part) => redactor.spells(part));
  const isComplete = isSpelt && bare === text;
  let isNamed = redactor.mentions(text);
  return redactor.text(
    format(isSpelt ? redactor.mask : text, args, (value, directive) => {
      if (isNamed && !(isComplete && typeof value === "number")) {
        return redactor.mask;
      }
      isNamed ||= typeof value === "string" && redactor.mentions(value);
      return print(value, directive);
    }),
  );
}
