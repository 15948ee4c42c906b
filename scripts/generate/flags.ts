// The manual's tables of commands and flags.

import { COMMANDS, OUR_FLAGS } from "../../tools/cli/flags.ts";
import { usageOf } from "../../tools/cli/help.ts";
import { read } from "./declarations.ts";

export function table(head: string[], rows: string[][]): string {
  return [head, head.map(() => "---"), ...rows].map((cells) =>
    `| ${cells.join(" | ")} |`
  ).join("\n");
}

/** A page, with the tables in it made anew. */
export function withFlagTables(path: string): string {
  const all = Object.keys(COMMANDS);
  const commands = Object.entries(COMMANDS).map((
    [name, [operands, does]],
  ) => [`\`${`${name} ${operands}`.trim()}\``, does]);
  const flags = OUR_FLAGS.map((flag) => {
    const lacking = all.filter((name) =>
      !(flag.commands as string[]).includes(name)
    );
    const where = lacking.length > 2
      ? flag.commands.join(", ")
      : lacking.length
      ? `all but ${lacking.join(", ")}`
      : "all";
    return [`\`${usageOf(flag)}\``, where, flag.help!];
  });
  return read(path).replace(
    /(?<=<!-- generated: flags -->)[^]*?(?=<!-- end -->)/,
    `\n\n${table(["command", "does"], commands)}\n\n${
      table(["flag", "commands", "does"], flags)
    }\n\n`,
  );
}
