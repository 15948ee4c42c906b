// Follows the guide as a reader does: saves its files, makes its edits and types its commands.

import { equal, match, ok } from "../support/assert.ts";
import { cpSync, mkdirSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import { onUnix, withCompileOnUnix } from "../support/needs.ts";
import { npmApp, packed } from "../support/packed.ts";
import { COMPILE_ENV, folder, ROOT, run } from "../support/process.ts";
import { CLI, copyPackage } from "../support/project.ts";

const ENV = {
  ...COMPILE_ENV,
  PATH: dirname(Deno.execPath()) + delimiter + Deno.env.get("PATH"),
};
/** What the guide leaves out: stack traces, Deno's echo of a task, and its downloads. */
const LEFT_OUT = /^((Download|Initialize|Task) | {4}at ).*\n/gm;

/** Each fenced block, with the last file that the page has named before it. */
function* blocksOf(page) {
  const blocks = page.matchAll(/([^]*?)^```(\w*).*\n([^]*?)^```$/gm);
  for (const [, prose, language, text] of blocks) {
    yield {
      language,
      text,
      file: prose.match(/(?<=`)[\w/]+\.\w+(?=`)/g)?.at(-1),
    };
  }
}

function commandsOf(transcript) {
  const [before, ...commands] = transcript.split(/^\$ /m);
  equal(before, "", "a transcript starts with a command");
  return commands.map((text) => {
    const [, command, printed, code = 0] = text.match(
      /^(.*)\n([^]*?)(?:# exits with (\d+)\n)?$/,
    );
    return { command, printed, code: Number(code) };
  });
}

/** A `…` stands for part of a line or, alone on its line, for whole lines. */
function patternOf(printed) {
  const lines = printed.split("\n").slice(0, -1).map((line) =>
    line === "…"
      ? "(?:.*\\n)+"
      : `${line.split("…").map(RegExp.escape).join(".+")}\\n`
  );
  return new RegExp(`^${lines.join("")}$`);
}

function edited(source, diff) {
  const without = (sign) =>
    diff.split("\n").filter((line) => line && line[0] !== sign)
      .map((line) => `${line.slice(1)}\n`).join("");
  const parts = source.split(without("+"));
  equal(parts.length, 2, `this edit must fit in one place:\n${diff}`);
  return parts.join(without("-"));
}

async function type({ command, printed, code }, cwd) {
  const result = await run("sh", ["-c", `${command} 2>&1`], { cwd, env: ENV });
  const output = result.all.replace(LEFT_OUT, "");
  const told = `$ ${command}\n${output}\nThe page has:\n${printed}`;
  match(output, patternOf(printed), told);
  equal(result.code, code, told);
}

/** The text of a page, or of some of its sections. */
function textOf(page, ...headings) {
  const text = Deno.readTextFileSync(join(ROOT, "docs", `${page}.md`));
  const section = (heading) =>
    text.split(/^## /m).find((it) => it.startsWith(`${heading}\n`));
  return headings.length ? headings.map(section).join("") : text;
}

/** Types the commands of a text. With `savesBlocks`, its other code goes to the files that it names. */
async function follow(text, cwd, savesBlocks = true) {
  let typed = 0;
  for (const { language, text: block, file } of blocksOf(text)) {
    if (language === "console") {
      for (const step of commandsOf(block)) {
        const [program, name] = step.command.split(" ");
        if (program === "cat") {
          Deno.writeTextFileSync(join(cwd, name), step.printed);
        }
        await type(step, cwd);
        if (program === "cd") cwd = join(cwd, name);
        typed++;
      }
    } else if (savesBlocks && language !== "sh") {
      ok(file, `the page names no file for:\n${block}`);
      const path = join(cwd, file);
      mkdirSync(dirname(path), { recursive: true });
      Deno.writeTextFileSync(
        path,
        language === "diff"
          ? edited(Deno.readTextFileSync(path), block)
          : block,
      );
    }
  }
  equal(typed, text.match(/^\$ /gm).length);
}

// The commands are those of a POSIX shell.
withCompileOnUnix.test("getting started on Deno prints what the page shows", async () => {
  using home = folder();
  copyPackage(home.path("falsework"));
  await follow(textOf("getting_started", "The program", "On Deno"), home.dir);
});

onUnix.test("getting started on Node prints what the page shows", async () => {
  using home = folder();
  const { tarball } = await packed();
  cpSync(tarball, home.path("falsework", basename(tarball)));
  await follow(textOf("getting_started", "The program", "On Node"), home.dir);
});

onUnix.test("the other pages print what they show, on Node", async () => {
  using app = await npmApp([], {});
  Deno.symlinkSync(
    "../@falsework/assert/tools/cli/node.js",
    app.path("node_modules/.bin/falsework"),
  );
  await follow(textOf("existing_assertions", "Name them"), app.dir);
  await follow(textOf("node"), app.dir, false);
});

for (
  const page of ["failures", "contracts", "releasing", "log_tags_libraries"]
) {
  onUnix.test(`${page}.md prints what it shows, on Deno`, async () => {
    using app = folder({
      "deno.json": {
        links: [ROOT],
        imports: { "@falsework/assert": "jsr:@falsework/assert@*" },
        tasks: { falsework: `deno run -A --no-config '${CLI}'` },
      },
    });
    await follow(textOf(page), app.dir, false);
  });
}
