// Follows docs/tutorial.md as a reader does: saves its files, makes its edits and types its commands.

import { equal, match, ok } from "../support/assert.ts";
import { cpSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import config from "../../deno.json" with { type: "json" };
import { withCompileOnUnix } from "../support/needs.ts";
import { COMPILE_ENV, folder, ROOT, run } from "../support/process.ts";

const ENV = {
  ...COMPILE_ENV,
  PATH: dirname(Deno.execPath()) + delimiter + Deno.env.get("PATH"),
};
/** What Deno says only while its cache is cold. */
const DOWNLOADS = /^(Download|Initialize) .*\n/gm;

/** Each fenced block, with the last file that the page has named before it. */
function* blocksOf(page) {
  const blocks = page.matchAll(/([^]*?)^```(\w*)\n([^]*?)^```$/gm);
  for (const [, prose, language, text] of blocks) {
    yield { language, text, file: prose.match(/(?<=`)\w+\.\w+(?=`)/g)?.at(-1) };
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
  const output = result.all.replace(DOWNLOADS, "");
  const told = `$ ${command}\n${output}\nThe page has:\n${printed}`;
  match(output, patternOf(printed), told);
  equal(result.code, code, told);
}

// The page's commands are those of a POSIX shell.
withCompileOnUnix.test("each command of the tutorial prints what the page shows", async () => {
  using home = folder();
  // A copy, since `verify` prints paths that a symbolic link would change.
  const entries = Object.values(config.exports);
  for (const path of new Set([...entries, "deno.json", "src", "tools"])) {
    cpSync(join(ROOT, path), home.path("falsework", path), {
      recursive: true,
    });
  }

  const page = Deno.readTextFileSync(join(ROOT, "docs/tutorial.md"));
  let cwd = home.dir, typed = 0;
  for (const { language, text, file } of blocksOf(page)) {
    if (language === "console") {
      for (const step of commandsOf(text)) {
        await type(step, cwd);
        if (step.command.startsWith("cd ")) {
          cwd = join(cwd, step.command.slice("cd ".length));
        }
        typed++;
      }
      continue;
    }
    ok(file, `the page names no file for:\n${text}`);
    const path = join(cwd, file);
    Deno.writeTextFileSync(
      path,
      language === "diff" ? edited(Deno.readTextFileSync(path), text) : text,
    );
  }
  equal(typed, page.match(/^\$ /gm).length);
});
