// Each tool takes the same JavaScript, and removes the same `node:assert` calls.

import pluginStrip from "npm:@rollup/plugin-strip@^3.0.4";
import { parse } from "npm:acorn@^8.19.2";
import { generate } from "npm:escodegen@^2.1.0";
import { unassertAst } from "npm:unassert@^2.0.2";
import { strip } from "../../transform.ts";
import { ratios, report } from "../support/measure.ts";

function program(functions: number, from = "node:assert"): string {
  return `import assert from "${from}";\n` +
    Array.from({ length: functions }, (_, n) => `
/** Sums the scores of the records that have a tag. */
export function total${n}(records, tag, options = { limit: ${n} }) {
  assert(records.length < options.limit, "too many records");
  let sum = 0;
  for (const { tags, score } of records) {
    if (!tags.includes(tag)) continue;
    sum += score * (options.weights?.[tag] ?? 1);
  }
  const names = records.map((record) => record.name.trim().toLowerCase());
  return { sum, label: \`\${tag}: \${names.join(", ")}\` };
}
`).join("");
}

const source = program(500),
  large = program(5000),
  huge = program(50_000),
  other = program(500, "./other.js");
const acorn = (code: string) =>
  parse(code, { ecmaVersion: "latest", sourceType: "module" });
const plugin = (pluginStrip as unknown as (
  options: object,
) => { transform(this: object, code: string, id: string): { code: string } })(
  {
    functions: ["assert"],
    sourceMap: false,
  },
);
const ours = (code: string) =>
  strip(code, { filename: "a.js", also: ["node:assert"] }).code;
const TOOLS: Record<string, (code: string) => string> = {
  "unassert": (code) => generate(unassertAst(acorn(code))),
  "`@rollup/plugin-strip`": (code) =>
    plugin.transform.call({ parse: acorn }, code, `${Deno.cwd()}/a.js`).code,
};
for (const tool of [ours, ...Object.values(TOOLS)]) {
  if (tool(source).includes("too many")) {
    throw new Error("A tool left the calls in");
  }
}

const work = `stripping ${Math.round(source.length / 1000)} kB`;
const values = ratios(
  () => ours(source),
  Object.values(TOOLS).map((tool) => () => tool(source)),
  41,
);
report([
  ...Object.keys(TOOLS).map((against, i) => ({
    work,
    against,
    value: values[i],
    unit: "x" as const,
    isPeer: true,
    target: 0.33,
  })),
  {
    work: "ten times the size",
    against: work,
    value: ratios(() => ours(large), [() => ours(source)], 41)[0],
    unit: "x",
    target: 12,
  },
  {
    work: "a hundred times the size",
    against: "ten times the size",
    value: ratios(() => ours(huge), [() => ours(large)], 5)[0],
    unit: "x",
    target: 12,
  },
  {
    work: "a file without such calls",
    against: work,
    value: ratios(() => ours(other), [() => ours(source)], 41)[0],
    unit: "x",
  },
]);
