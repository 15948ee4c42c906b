import { deepEqual, ok } from "../support/assert.ts";
import { readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import {
  brokenLinksIn,
  leadsSomewhere,
  pagesIn,
  relativeLinksOf,
} from "../support/links.ts";
import { ROOT } from "../support/process.ts";

const README = join(ROOT, "README.md");
const pagesOf = (folder) =>
  pagesIn(ROOT).filter((page) => dirname(page) === join(ROOT, folder));
const wordsIn = (...pages) =>
  pages.flatMap((page) => Deno.readTextFileSync(page).match(/\S+/g)).length;

Deno.test("every relative link and anchor in the manual leads somewhere", () => {
  deepEqual(brokenLinksIn(ROOT), []);
});

Deno.test("every page that a message or a comment names is there", () => {
  const named = ["src", "tools", "examples", "bench", "scripts/npm"].flatMap((
    folder,
  ) =>
    readdirSync(join(ROOT, folder), { recursive: true }).filter((name) =>
      /\.(ts|cjs)$/.test(name)
    )
      .flatMap((name) =>
        Deno.readTextFileSync(join(ROOT, folder, name)).match(
          /\bdocs\/[\w/]+\.md(#[\w-]+)?/g,
        ) ?? []
      )
  );
  ok(named.length > 0);
  deepEqual(named.filter((link) => !leadsSomewhere(README, link)), []);
});

Deno.test("the README lists the guide, and the reference its own pages", () => {
  for (
    const [index, folder] of [[README, "docs"], [
      join(ROOT, "docs/reference/README.md"),
      "docs/reference",
    ]]
  ) {
    const linked = relativeLinksOf(index).map((link) =>
      join(dirname(index), link)
    );
    const missing = pagesOf(folder).filter((page) =>
      page !== index && !linked.includes(page)
    );
    deepEqual(missing.map((page) => basename(page)), []);
  }
});

Deno.test("the README and the guide can be read in an hour", () => {
  ok(wordsIn(README) <= 800, `${wordsIn(README)} words`);
  ok(
    wordsIn(...pagesOf("docs")) <= 11_000,
    `${wordsIn(...pagesOf("docs"))} words`,
  );
});
