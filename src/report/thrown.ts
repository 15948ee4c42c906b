import { AssertionError } from "./error.ts";
import { activeRedactor } from "./redactor.ts";
import { show } from "./show.ts";

/** The whole report of a failure. If its message is brief, only its stack has that. */
export function reportOf({ message, stack }: AssertionError): string {
  const [, report = ""] =
    /^AssertionError: (.*(?:\n {2}(?! {2}at .*[\d)]$).*)*)/m.exec(
      stack ?? "",
    ) ?? [];
  return report.startsWith(message.replace(/…$/, "")) ? report : message;
}

/** The lines for what was thrown, after the words `lead`. A check that failed inside another keeps its whole report. */
export function describeThrown(
  lead: string,
  thrown: unknown,
  key?: unknown,
): string[] {
  const isReport = thrown instanceof AssertionError &&
    !activeRedactor()?.hides(thrown, key);
  if (!isReport) return [`${lead} ${show(thrown)}`];
  const [headline, ...report] = reportOf(thrown).split("\n");
  const indent = /^ */.exec(lead)![0];
  return [
    `${lead} AssertionError: ${headline}`,
    ...report.map((line) => indent + line),
  ];
}
