/** The calls that a report lists with a label. */
export function listed(err, label) {
  const line = `^ {2}${label} +\\S+:\\d+:\\d+: (.*?)(?: {2}\\(.*)?$`;
  return [...err.matchAll(new RegExp(line, "gm"))].map(([, call]) => call);
}
