import { deepEqual, ok } from "../support/assert.ts";
import { existsSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";
import { ROOT } from "../support/process.ts";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];

function proseOf(page) {
  return Deno.readTextFileSync(join(ROOT, page))
    .replace(/^ *(`{3,})[^]*?^ *\1/gm, "");
}

function relativeLinksOf(page) {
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

function leadsSomewhere(page, link) {
  const [path, anchor] = link.split("#").map(decodeURIComponent);
  const target = path ? join(dirname(page), path) : page;
  return existsSync(join(ROOT, target)) &&
    (anchor === undefined || anchorsOf(target).has(anchor));
}

Deno.test("every relative link and anchor in the manual leads somewhere", () => {
  const broken = PAGES.flatMap((page) =>
    relativeLinksOf(page).filter((link) => !leadsSomewhere(page, link))
      .map((link) => `${page}: ${link}`)
  );
  deepEqual(broken, []);
});

Deno.test("the README links to every page of the manual", () => {
  const links = relativeLinksOf("README.md");
  for (const page of PAGES.slice(1)) ok(links.includes(page), page);
});
