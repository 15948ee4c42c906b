import {
  type Command,
  COMMANDS,
  DENO_COMMANDS,
  type Flag,
  OUR_FLAGS,
} from "./flags.ts";

/** A flag as help and the manual write it. */
export function usageOf({ names, shown }: Flag): string {
  const spellings = names.toSorted((a, b) => a.length - b.length).join(", ");
  return shown ? `${spellings} ${shown}` : spellings;
}

function columns(rows: string[][]): string {
  const width = Math.max(...rows.map(([left]) => left!.length));
  return rows.map(([left, right]) => `  ${left!.padEnd(width)}  ${right}`).join(
    "\n",
  );
}

/** The text of `--help`, for one command or for the whole tool. */
export function helpFor(command?: Command): string {
  if (!command) {
    return [
      "falsework: debug checks, build tags and a log that a release build leaves out",
      "Usage: falsework COMMAND [FLAGS]",
      columns(Object.entries(COMMANDS).map(([name, [, does]]) => [name, does])),
      "`falsework COMMAND --help` lists a command's flags, and `falsework --version` gives the version.",
    ].join("\n\n");
  }
  const [operands, does] = COMMANDS[command];
  const flags = OUR_FLAGS.filter(({ commands }) => commands.includes(command));
  return [
    `falsework ${command}: ${does}`,
    `Usage: falsework ${command} [FLAGS] ${operands}`.trimEnd(),
    columns(flags.map((flag) => [usageOf(flag), flag.help!])),
    ...DENO_COMMANDS.includes(command)
      ? [`Other flags go to Deno: see \`deno ${command} --help\`.`]
      : [],
  ].join("\n\n");
}
