/** Whether `name` fits `pattern`, in which `*` stands for any text. */
function fits(name: string, pattern: string): boolean {
  const parts = pattern.split("*").map((part) => part.replace(/\W/g, "\\$&"));
  return new RegExp(`^${parts.join(".*")}$`, "s").test(name);
}

/**
 * Whether `patterns` switch a channel on. As in the `debug` package, one of them
 * must fit, and none that starts with `-`, in whatever order they come.
 */
export function isChannelOn(
  name: string,
  patterns: readonly string[],
): boolean {
  let isOn = false;
  for (const pattern of patterns) {
    if (pattern[0] !== "-") isOn ||= fits(name, pattern);
    else if (fits(name, pattern.slice(1))) return false;
  }
  return isOn;
}
