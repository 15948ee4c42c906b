import { join, relative } from "node:path";
import { fileURLToPath } from "node:url";
import { applyEdits, modify } from "npm:jsonc-parser@^3.3.1";
import { readText, shown, writeWhole } from "../files.ts";
import { loadProject } from "../maps/project.ts";
import type { Invocation } from "./arguments.ts";
import { bothMaps, writeMaps } from "./map.ts";

function quote(word: string): string {
  return /^[\w@%+=:,./^-]+$/.test(word)
    ? word
    : `'${word.replaceAll("'", `'"'"'`)}'`;
}

/** How a task in `folder` starts this tool. `--no-config` keeps its dependencies out of the project's lock file. */
function ownCommand(folder: string, version: string): string {
  const url = new URL("../../cli.ts", import.meta.url);
  if (url.pathname.endsWith(".js")) {
    const source = url.pathname.includes("/node_modules/")
      ? "--node-modules-dir=manual npm:@falsework/assert"
      : `npm:@falsework/assert@^${version}`;
    return `deno run -A --no-config ${source}/cli`;
  }
  const specifier = url.protocol === "file:"
    ? `./${relative(folder, fileURLToPath(url)).replaceAll("\\", "/")}`.replace(
      "./../",
      "../",
    )
    : url.pathname.endsWith(`/@falsework/assert/${version}/cli.ts`)
    ? `jsr:@falsework/assert@^${version}/cli`
    : url.href;
  return `deno run -A --no-config ${quote(specifier)}`;
}

/** `falsework init`. */
export async function init(
  { build, buildFlags }: Invocation,
  version: string,
): Promise<void> {
  const { folder, configPath = join(folder, "deno.json"), config } =
    loadProject(build);
  const maps = await bothMaps(build);
  const flags = [...buildFlags, ...build.denoFlags].map((flag) =>
    ` ${quote(flag)}`
  ).join("");
  const tool = "deno task --quiet falsework";
  const tasks = {
    "falsework": ownCommand(folder, version),
    "run:debug": `${tool} run --debug${flags}`,
    "run:release": `${tool} run --release${flags}`,
    "test:debug": `${tool} test --debug${flags}`,
    "maps": `${tool} init${flags}`,
    "maps:check": `${tool} map --check${flags}`,
  };

  const before = readText(configPath);
  let text = before?.trim() ? before : "{}\n";
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const formattingOptions = {
    insertSpaces: indent[0] === " ",
    tabSize: indent.length,
    eol: text.includes("\r\n") ? "\r\n" : "\n",
  };
  const notes: string[] = [];
  for (const [name, command] of Object.entries(tasks).reverse()) {
    const existing = config.tasks?.[name];
    if (existing === command) continue;
    const isOurs = typeof existing === "string" &&
      (existing.startsWith(tool) ||
        name === "falsework" &&
          existing.startsWith("deno run -A --no-config "));
    if (existing !== undefined && !isOurs) {
      notes.push(`Kept your own task "${name}"`);
    } else {
      // Inserting first leaves the user's own entries, and their comments, in place.
      text = applyEdits(
        text,
        modify(text, ["tasks", name], command, {
          formattingOptions,
          getInsertionIndex: () => 0,
        }),
      );
      notes.push(`Set the task "${name}"`);
    }
  }
  writeMaps(maps);
  if (text !== before) writeWhole(configPath, text);
  for (
    const note of [...maps.map(({ path }) => `Wrote ${shown(path)}`), ...notes]
  ) console.log("%s", note);
  console.log("Try: deno task run:debug main.ts");
}
