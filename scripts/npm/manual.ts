// The README and the manual as the package holds them, so that their links work without a repository.

import { readdirSync } from "node:fs";
import { posix } from "node:path";
import { read, ROOT } from "../generate/declarations.ts";

/** The pages by their paths. A link to any other file of the repository keeps only its text. */
export function manualFiles(): [string, string][] {
  const pages = readdirSync(new URL("docs", ROOT), { recursive: true })
    .map((name) => `docs/${name}`.replaceAll("\\", "/"))
    .filter((path) => path.endsWith(".md")).concat("README.md");
  return pages.map((page) => [
    page,
    read(page).replace(
      /\[([^\]]*)\]\(([^)#:\s]+)(#[^)]*)?\)/g,
      (link, text, path) =>
        pages.includes(posix.join(page, "..", path)) || !/\.\w+$/.test(path)
          ? link
          : text,
    ),
  ]);
}
