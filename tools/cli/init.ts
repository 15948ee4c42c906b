import { join } from "node:path";
import { count } from "../../src/report/show.ts";
import { readText, shown } from "../project/files.ts";
import { writeWhole } from "../project/whole_file.ts";
import { editJson } from "../project/json.ts";
import { fileUrl, relativeUrl } from "../project/import_map.ts";
import type { Plan } from "../maps/plan.ts";
import type { Invocation } from "./arguments.ts";
import { testsWithDebugChecks } from "../build/debug_tests.ts";
import { withAssertions } from "./init_assertions.ts";
import { bothMaps, writeMaps } from "./map.ts";
import { type Preset, presetOf } from "../maps/default_build.ts";
import { ownArguments, VERSION } from "../project/self.ts";

const TOOL = "deno task --quiet falsework";
const LISTED = 3;
const PERMISSION = /^(--allow-import|-I)(=|$)/;

function quote(word: string): string {
  return /^[\w@%+=:,./^-]+$/.test(word)
    ? word
    : `'${word.replaceAll("'", `'"'"'`)}'`;
}

function tasksFor(
  folder: string,
  buildFlags: string[],
): Record<string, string> {
  const own = ownArguments(`^${VERSION}`).map((word) =>
    word.startsWith("file:")
      ? decodeURIComponent(relativeUrl(`${fileUrl(folder)}/`, word))
      : word
  );
  const flags = buildFlags.map((flag) => ` ${quote(flag)}`).join("");
  return {
    "falsework": `deno ${own.map(quote).join(" ")}`,
    "run:debug": `${TOOL} run --debug${flags}`,
    "run:release": `${TOOL} run --release${flags}`,
    "test:debug": `${TOOL} test --debug${flags}`,
    "maps": `${TOOL} init${flags}`,
    "maps:check": `${TOOL} map --check${flags}`,
  };
}

/** What plain `deno test` does in this project, if the user should know. */
function notesOnDefault(plan: Plan, preset: Preset | undefined): string[] {
  if (preset?.mode === "debug") {
    const hasTags = Object.keys(plan.swaps).length ||
      Object.keys(plan.map.imports).some((key) =>
        key.endsWith("/build/constants.ts")
      );
    return [
      `Checks are on for plain \`deno run\` and \`deno test\`, by the scopes in ${
        shown(preset.path)
      }`,
      ...hasTags
        ? ["Variants, @build lines and tags still need a map, or the tasks"]
        : [],
    ];
  }
  const tests = testsWithDebugChecks(plan);
  if (!tests.length) return [];
  const names = tests.slice(0, LISTED).join(", ") +
    (tests.length > LISTED ? ", …" : "");
  return [
    `warning: ${
      count(tests.length, "test file")
    } with debug checks, which pass in silence under plain \`deno test\`: ${names}`,
    "  Import from @falsework/assert/always there, or run `falsework init --default debug`",
  ];
}

/** `falsework init`. */
export async function init(
  { build, buildFlags, preset: wanted }: Invocation,
): Promise<void> {
  const maps = await bothMaps(build), { plan } = maps[0]!;
  const { folder, configPath = join(folder, "deno.json"), config } =
    plan.project;
  const preset = presetOf(plan, build, wanted), before = readText(configPath);
  let text = preset?.path === configPath ? preset!.text : before ?? "";
  const notes = maps.map(({ path }) => `Wrote ${shown(path)}`);
  // `--allow-import` is not copied into the tasks, unless they have it already.
  const granted = `${config.tasks?.["maps"]}`.split(" ");
  const withheld = buildFlags.filter((flag) =>
    PERMISSION.test(flag) && !granted.includes(quote(flag))
  );
  const flags = buildFlags.filter((flag) => !withheld.includes(flag));
  notes.push(
    ...withheld.map((flag) =>
      `Left ${flag} out of the tasks: give it to a task that needs it`
    ),
  );
  const tasks = Object.entries(tasksFor(folder, flags));
  for (const [name, command] of tasks.reverse()) {
    const existing = config.tasks?.[name];
    if (existing === command) continue;
    const isOurs = typeof existing === "string" &&
      (existing.startsWith(TOOL) ||
        name === "falsework" &&
          existing.startsWith("deno run -A --no-config "));
    if (existing !== undefined && !isOurs) {
      notes.push(`Kept your own task "${name}"`);
    } else {
      text = editJson(text, shown(configPath), ["tasks", name], command);
      notes.push(`Set the task "${name}"`);
    }
  }
  const [named, found] = withAssertions(configPath, text);
  writeMaps(maps);
  if (preset && !preset.isFresh && preset.path !== configPath) {
    writeWhole(preset.path, preset.text);
  }
  if (named !== before) writeWhole(configPath, named);
  notes.push(...found, ...notesOnDefault(plan, preset));
  console.log(
    "%s",
    [...notes, "Try: deno task falsework run main.ts"].join("\n"),
  );
}
