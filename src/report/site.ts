// The protocol between `explain` and the run time: an explained call has one
// more argument, a string constant, so a passing check allocates nothing.
// When there are values to show it is `[constant, values]` instead.

/** Starts the constant. JSON follows: file, line, column, text, expressions. */
export const SITE_PREFIX = "@falsework-site:";

/** The value of an expression that short-circuiting skipped. */
export const SKIPPED = "@falsework-skipped";

/** A call as `explain` recorded it. */
export interface Site {
  file: string;
  line: number;
  column: number;
  text: string;
  /** The expressions that were evaluated, with their values. */
  rows: [string, unknown][];
}

/** Whether an argument was added by `explain`. */
export function isSite(argument: unknown): boolean {
  try {
    const tag = Array.isArray(argument) ? argument[0] : argument;
    return typeof tag === "string" && tag.startsWith(SITE_PREFIX);
  } catch {
    return false;
  }
}

/** A check's trailing arguments, parted into the user's and the site. */
export function takeSite(args: unknown[]): [unknown[], Site?] {
  const last = args.at(-1);
  if (!isSite(last)) return [args];
  const [tag, given = []] = Array.isArray(last) ? last : [last];
  const values: unknown[] = typeof given === "function" ? given() : given;
  const [file, line, column, text, ...labels] = JSON.parse(
    tag.slice(SITE_PREFIX.length),
  );
  const rows = values.map((value, i): [string, unknown] => [labels[i], value])
    .filter(([, value]) => value !== SKIPPED);
  return [args.slice(0, -1), { file, line, column, text, rows }];
}
