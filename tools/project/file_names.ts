// String helpers for file names. A warm run loads this file, so it imports nothing.

/** The names of the files that Deno looks for in a source's folder and above it. */
export const SETTINGS: string[] = [
  "deno.json",
  "deno.jsonc",
  "package.json",
  "tsconfig.json",
  "jsconfig.json",
  ".npmrc",
];

/** A name in lower case and NFC, so that names which a case-insensitive disk treats as one compare equal. */
export function folded(name: string): string {
  const lower = name.toLowerCase();
  // `normalize` would load Unicode's tables at every start.
  return /[^ -~]/.test(lower) ? lower.normalize("NFC") : lower;
}

/** A path with its drive letter as Deno writes it. VS Code gives `d:\proj`. */
export function withCapitalDrive(path: string): string {
  return path.replace(/^[a-z]:/, (drive) => drive.toUpperCase());
}
