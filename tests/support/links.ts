// The links of Markdown pages, which are named by absolute paths.

import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

function proseOf(page) {
  return Deno.readTextFileSync(page)
    .replace(/^ *(`{3,})[^]*?^ *\1/gm, "");
}

export function relativeLinksOf(page) {
  const links = proseOf(page).replace(/`[^`]*`/g, "code")
    .matchAll(/\]\(([^)\s]+)[^)]*\)|^\[[^\]]+\]: +(\S+)/gm);
  return Array.from(links, ([, inline, defined]) => inline ?? defined)
    .filter((link) => !URL.canParse(link));
}

/** The anchors that GitHub gives to a page's headings. It numbers those that repeat. */
function anchorsOf(page) {
  const anchors = new Set();
  for (const [, heading] of proseOf(page).matchAll(/^#+ (.*)/gm)) {
    const slug = heading.replace(/\]\([^)]*\)/g, "").trim().toLowerCase()
      .replace(/[^\p{L}\p{N}_ -]/gu, "").replaceAll(" ", "-");
    let anchor = slug;
    for (let n = 1; anchors.has(anchor); n++) anchor = `${slug}-${n}`;
    anchors.add(anchor);
  }
  return anchors;
}

export function leadsSomewhere(page, link) {
  const [path, anchor] = link.split("#").map(decodeURIComponent);
  const target = path ? join(dirname(page), path) : page;
  return existsSync(target) &&
    (anchor === undefined || anchorsOf(target).has(anchor));
}

/** The pages of a repository or an unpacked package. */
export function pagesIn(root) {
  return ["", "docs", "docs/reference", "bench"].map((name) => join(root, name))
    .filter(existsSync)
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .filter((path) => path.endsWith(".md"));
}

export function brokenLinksIn(root) {
  return pagesIn(root).flatMap((page) =>
    relativeLinksOf(page).filter((link) => !leadsSomewhere(page, link)).map((
      link,
    ) => `${page}: ${link}`)
  );
}
