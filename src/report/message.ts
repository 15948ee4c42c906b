import { format } from "./error.ts";
import { showArgument } from "./show.ts";
import { activeRedactor } from "./redactor.ts";

/**
 * Formats a user's message or log line. With redaction, the arguments after a mention
 * of a hidden name are masked, as in `"password: %s"`.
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
  // Directives are removed first, so that `"token=%s"` does not count as text that holds a secret's value.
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
