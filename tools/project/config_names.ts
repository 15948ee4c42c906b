// Apart from config.ts, since a warm run needs only this.

/** The names of the files that Deno looks for in a source's folder and above it. */
export const SETTINGS: string[] = [
  "deno.json",
  "deno.jsonc",
  "package.json",
  "tsconfig.json",
  "jsconfig.json",
  ".npmrc",
];
