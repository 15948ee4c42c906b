// A command line, split into flags and other words as Deno splits it.

import type { DenoFlag } from "../project/build_options.ts";
import { Misuse } from "../project/problem.ts";
import { type Command, DENO_COMMANDS, type Flag, flagOf } from "./flags.ts";

/** A flag on a command line. */
export interface Given extends DenoFlag {
  spelling: string;
  /** The flag's row in `flags.ts`, if it has one. */
  flag?: Flag | undefined;
}

/** The parts of a command line. */
interface Words {
  flags: Given[];
  entries: string[];
  /** What goes to the program. */
  scriptArgs: string[];
}

/** The flags in one argument: `-Ao` holds two. Values that follow are taken from `queue`. */
function flagsIn(command: Command, word: string, queue: string[]): Given[] {
  const isLong = word.startsWith("--");
  const spelling = isLong ? word.split("=")[0]! : word.slice(0, 2);
  const tail = word.slice(spelling.length), flag = flagOf(command, spelling);
  const given: Given = { name: flag?.names[0] ?? spelling, spelling, flag };
  const valueFollows = () => queue.length > 0 && !queue[0]!.startsWith("-");

  if (tail.startsWith("=")) given.value = tail.slice(1);
  else if (tail && !flag?.value && flagOf(command, `-${tail[0]}`)) {
    return [given, ...flagsIn(command, `-${tail}`, queue)];
  } else if (tail) given.value = tail;
  else if (flag?.value === "required") {
    given.value = queue.shift();
    if (
      given.value === undefined || flag.help && given.value.startsWith("--")
    ) {
      throw new Misuse(`${spelling} needs a value`);
    }
  } else if (flag?.value && valueFollows()) {
    given.value = queue.shift();
    if (flag.value === "list" && valueFollows()) {
      return [given, ...flagsIn(command, word, queue)];
    }
  }
  return [given];
}

/** `strip` and `verify` take, and ignore, the flags of a build, so that one list serves every command. */
function isIgnored(command: Command, { name }: Given): boolean {
  const keepsCalls = name === "--debug" || name === "--no-strip";
  const flag = flagOf("map", name);
  return !!flag?.commands.includes("run") &&
    !(command === "strip" && keepsCalls);
}

/** Splits what follows the name of a command. */
export function splitWords(command: Command, [...queue]: string[]): Words {
  const flags: Given[] = [], entries: string[] = [], scriptArgs: string[] = [];
  const endsAtEntry = command === "run" || command === "serve";
  const compiles = command === "compile";
  const takesArgs = endsAtEntry || compiles || command === "test" ||
    command === "bench" || command === "audit";

  for (let word; (word = queue.shift()) !== undefined;) {
    if (word === "--") {
      (takesArgs ? scriptArgs : entries).push(...queue.splice(0));
    } else if (word.length < 2 || word[0] !== "-") {
      (compiles && entries.length ? scriptArgs : entries).push(word);
      if (endsAtEntry) scriptArgs.push(...queue.splice(0));
    } else {
      const rest = [...queue], found = flagsIn(command, word, rest);
      const unknown = found.find(({ flag }) => !flag);
      // After the entry, `compile` keeps the flags that it knows, and passes all others to the program.
      const isStray = found.some(({ spelling, value, flag }) =>
        spelling.length === 2 && value && !flag?.value && !word.includes("=")
      );
      if (compiles && entries.length && (unknown || isStray)) {
        scriptArgs.push(word);
      } else if (!unknown || DENO_COMMANDS.includes(command)) {
        flags.push(...found);
        queue = rest;
      } else if (isIgnored(command, unknown)) {
        flags.push(...flagsIn("map", word, queue));
      } else throw new Misuse(`${command} has no flag ${unknown.spelling}`);
    }
  }
  return { flags, entries, scriptArgs };
}
