import type { Issue } from "../equality/matchers.ts";
import { activeRedactor } from "./redactor.ts";
import { showStep } from "./show.ts";

/** The message of an issue, unless the value that it may quote is hidden. */
export function visibleMessage({ message, keys }: Issue): string | undefined {
  const redactor = activeRedactor();
  const isHidden = redactor?.all ||
    keys.some((key) => redactor?.hides(undefined, key));
  return isHidden ? undefined : message;
}

/** An issue as a line of a report. Its keys go on from `path`. */
export function showIssue(issue: Issue, path = ""): string {
  const where = path + issue.keys.map(showStep).join("");
  return `  ${where && where + ": "}${
    visibleMessage(issue) ?? activeRedactor()?.mask
  }`;
}
