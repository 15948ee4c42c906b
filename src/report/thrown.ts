import { AssertionError } from "./error.ts";
import { activeRedactor } from "./redactor.ts";
import { show } from "./show.ts";

/** The lines for what was thrown, after the words `lead`. A check that failed inside another keeps its whole report. */
export function describeThrown(
  lead: string,
  thrown: unknown,
  key?: unknown,
): string[] {
  const isReport = thrown instanceof AssertionError &&
    !activeRedactor()?.hides(thrown, key);
  if (!isReport) return [`${lead} ${show(thrown)}`];
  const [headline, ...report] = thrown.message.split("\n");
  const indent = /^ */.exec(lead)![0];
  return [
    `${lead} AssertionError: ${headline}`,
    ...report.map((line) => indent + line),
  ];
}
