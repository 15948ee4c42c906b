// Explained checks against a hand-written test, on each engine.

import { fileURLToPath } from "node:url";
import { build, stop } from "npm:esbuild@^0.28.2";
import { explain } from "../../transform.ts";
import { loopSource } from "../support/loop.ts";
import { report } from "../support/measure.ts";
import { node24 } from "../support/node.ts";
import { ROOT, write } from "../support/scratch.ts";

const COPIES = 3;
const CHECKS = {
  assert: "i < items.length",
  requires: "i < items.length",
  assertLess: "i, items.length",
};
const MESSAGES = {
  "": "",
  " with a template": ", `item ${i}`",
  " with a format": ', "link %d", i',
};
const HOSTS: Record<string, string[]> = {
  "Deno": [Deno.execPath(), "run", "-A"],
  "Node": ["node"],
  "Node 24": [node24()],
  "Bun": ["bun"],
  "Deno, `--jitless`": [Deno.execPath(), "run", "-A", "--v8-flags=--jitless"],
};

const TARGETS: Record<string, number> = {
  "Node 24": 1.2,
  "Deno, `--jitless`": 1.3,
};

let count = 0;

/** A list, as source, of copies of the loop. */
function copies(head: string, check: string): string {
  const { code } = explain(loopSource(head, check), { filename: "loop.js" });
  return `[${
    Array.from({ length: COPIES }, () =>
      `require(${JSON.stringify(write(`loop${count++}.js`, code))}).default`)
  }]`;
}

function pathOf(file: string): string {
  return fileURLToPath(new URL(file, ROOT));
}

/** Source that times fresh loops, and adds their ratios to `figures`. */
function timing(suffix: string): string {
  const loops = Object.entries(CHECKS).flatMap(([name, operands]) =>
    Object.entries(MESSAGES).map(([kind, message]) => ({
      work: `\`${name}\`${kind}${suffix}`,
      list: copies(
        `import { ${name} } from "@falsework/assert";`,
        `${name}(${operands}${message});`,
      ),
    }))
  );
  return `{
    const works = ${JSON.stringify(loops.map(({ work }) => work))};
    const lists = [${
    copies("", `if (!(i < items.length)) throw new Error("failed");`)
  }, ${loops.map(({ list }) => list)}];
    const times = interleave(lists.map((list) => summing(list)), 31, 40);
    works.forEach((work, i) => figures.push([work, median(times.map((round) => round[i + 1] / round[0]))]));
  }`;
}

const program = write("inlined.mjs", "");
await build({
  entryPoints: [write(
    "main.js",
    `
    import { assert, assertLess, requires } from "@falsework/assert";
    import { interleave, median } from ${
      JSON.stringify(pathOf("bench/support/measure.ts"))
    };
    import { summing } from ${
      JSON.stringify(pathOf("bench/workloads/sums.ts"))
    };
    const figures = [];
    ${timing("")}
    for (const check of [assert, requires, (n) => assertLess(0, n)]) {
      for (let i = 0; i < 30; i++) try { check(i % 10); } catch {}
    }
    ${timing(", after a failure")}
    console.log(JSON.stringify(figures));`,
  )],
  alias: { "@falsework/assert": pathOf("debug.ts") },
  bundle: true,
  format: "esm",
  outfile: program,
});
await stop();

for (const [against, [command, ...args]] of Object.entries(HOSTS)) {
  let output: Deno.CommandOutput;
  try {
    output = new Deno.Command(command, { args: [...args, program] })
      .outputSync();
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    console.error(`${against} is left out: \`${command}\` is not on the PATH`);
    continue;
  }
  const decoder = new TextDecoder();
  if (!output.success) throw new Error(decoder.decode(output.stderr));
  const figures: [string, number][] = JSON.parse(decoder.decode(output.stdout));
  const target = TARGETS[against] ?? 1.1;
  report(
    figures.map(([work, value]) => ({
      work,
      against,
      value,
      unit: "x",
      target,
    })),
  );
}
