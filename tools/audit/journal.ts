// The file in which one thread keeps what it saw. Each line is a count and, after it, a fact in JSON.
// A count is rewritten in place, so the file does not grow with the number of runs.

import { randomUUID } from "node:crypto";
import { openSync, readdirSync, readFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { Buffer } from "node:buffer";
import type { Judgement } from "./observer.ts";

const WIDTH = 16;

/** What a line counts. With only a `site`, that is its runs. */
export interface Fact {
  /** A call's absolute path, line and column, joined by colons. */
  site?: string;
  /** What an argument did, or `relied` if the call threw. */
  verdict?: Judgement["verdict"] | "relied";
  reason?: string | undefined;
  /** The condition of this `assertSometimes` was true. */
  wasTrue?: true;
  /** Why the thread could not do all its work. */
  problem?: string;
  /** The path of a module that ran without instrumentation. */
  unaudited?: string;
}

/** The first line of each file. Its count is set when a later write fails, which needs no new disk space. */
const WRITE_FAILED: Fact = {
  problem: "a thread could not write to the temporary folder",
};

/** Calls `listener` when this thread ends, unless it is ended from outside. */
export function atEnd(listener: () => void): void {
  // `deno test` sends no `exit`.
  if ("Deno" in globalThis) addEventListener("unload", listener);
  else process.on("exit", listener);
}

/** Starts a file in `folder`, and returns `counter`: `counter(fact)` adds a line, and returns a function that increments its count. */
export function openJournal(
  folder: string,
  warn: (line: string) => void,
): (fact: Fact) => () => void {
  const flushes: (() => void)[] = [];
  let file: number | undefined, size = 0, hasFailed = false, hasEnded = false;
  function write(text: string, at: number): void {
    try {
      file ??= openSync(join(folder, randomUUID()), "wx");
      const bytes = Buffer.from(text);
      if (writeSync(file, bytes, 0, bytes.length, at) < bytes.length) {
        throw new Error("the disk is full");
      }
    } catch (error) {
      if (hasFailed) return;
      hasFailed = true;
      warn(`the audit is partial: ${folder}: ${(error as Error).message}`);
      write("1".padEnd(WIDTH), 0);
    }
  }
  function counter(fact: Fact): () => void {
    const at = size, line = `${"0".padEnd(WIDTH)}${JSON.stringify(fact)}\n`;
    size += Buffer.byteLength(line);
    write(line, at);
    let count = 0, saved = 0;
    function flush(): void {
      if (count > saved) write(`${saved = count}`.padEnd(WIDTH), at);
    }
    flushes.push(flush);
    // A thread can be killed without an exit event, so flush whenever the count has grown by 1%.
    return () => {
      if (++count > saved * 1.01 || hasEnded) flush();
    };
  }
  counter(WRITE_FAILED);
  atEnd(() => {
    hasEnded = true;
    for (const flush of flushes) flush();
  });
  return counter;
}

/** The facts of each thread that wrote to `folder`, with their counts. */
export function readJournals(folder: string): [Fact, number][][] {
  return readdirSync(folder).map((name) => {
    // What follows the last line break was cut off.
    const lines = readFileSync(join(folder, name), "utf8").split("\n")
      .slice(0, -1);
    if (!lines.length) return [[WRITE_FAILED, 1]];
    return lines.map((line): [Fact, number] => {
      try {
        return [JSON.parse(line.slice(WIDTH)), parseInt(line)];
      } catch {
        return [WRITE_FAILED, 1];
      }
    }).filter(([, count]) => count);
  });
}
