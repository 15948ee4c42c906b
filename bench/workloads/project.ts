// The sources of a made-up application, for timing whole commands.

/** How many files it has, with `main.ts`. */
export const FILES = 2000;
/** The module that an edit changes: one that others import, and that imports others. */
export const EDITED = 100;

const MODULES = FILES - 1;
/** Each module imports this many new ones, and one that is imported elsewhere too. */
const CHILDREN = 3;

/** The path of a module, twenty to a folder. */
export function pathOf(n: number): string {
  return `src/area_${Math.floor(n / 200)}/part_${
    Math.floor(n / 20)
  }/orders_${n}.ts`;
}

function importsOf(n: number, modules: number): number[] {
  const children = Array.from(
    { length: CHILDREN },
    (_, i) => n * CHILDREN + i + 1,
  ).filter((child) => child < modules);
  // The last twenty stand for the helpers that a whole application shares.
  const firstHelper = modules - 20;
  return n < firstHelper
    ? [...new Set([...children, firstHelper + n % 20])]
    : [];
}

/** The text of a module. It records its `revision`, so that a run can show which text it ran. */
export function moduleSource(
  n: number,
  revision: number,
  modules: number = MODULES,
): string {
  const others = importsOf(n, modules);
  const imports = others.map((other) =>
    `import { total${other} } from "../../../${pathOf(other)}";\n`
  );
  return `import { assert, assertExists, assertLess } from "@falsework/assert";
${imports.join("")}
export interface Order${n} {
  id: string;
  lines: { sku: string; count: number; price: number }[];
  discount?: number;
}

const LIMIT = ${1000 + n};
const FEES: ((order: Order${n}) => number)[] = [${
    others.map((other) => `total${other}`).join(", ")
  }];

/** What an order costs, after its discount. */
export function total${n}(order: Order${n}): number {
  assert(order.lines.length > 0 && order.id !== "", "the order is empty");
  let sum = 0;
  for (const { count, price } of order.lines) {
    assertLess(count, LIMIT);
    sum += count * price;
  }
  return sum * (1 - (order.discount ?? 0));
}

export function fee${n}(order: Order${n}, kind: number): number {
  const fee = FEES.at(kind);
  assertExists(fee, "there is no fee of kind %d", kind);
  return fee(order) / 100;
}

((globalThis as { revisions?: number[] }).revisions ??= []).push(${revision});
`;
}

/** What `main.ts` prints in a debug build, when `revision` is the newest. */
export function expectedOutput(revision: number): string {
  return `true 6 ${MODULES} ${revision}\n`;
}

/** Every file, by its path. */
export function projectFiles(revision: number): Record<string, string> {
  const files: Record<string, string> = {
    "main.ts": `import { DEBUG } from "@falsework/assert";
import { total0 } from "./${pathOf(0)}";

const { revisions = [] } = globalThis as { revisions?: number[] };
const total = total0({ id: "a", lines: [{ sku: "b", count: 2, price: 3 }] });
console.log([DEBUG, total, revisions.length, Math.max(...revisions)].join(" "));
// Revision ${revision}.
`,
  };
  for (let n = 0; n < MODULES; n++) {
    files[pathOf(n)] = moduleSource(n, revision);
  }
  return files;
}
