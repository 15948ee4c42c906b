// Strips files one by one for `falsework strip`, with no module graph and without Deno.

import { type Buffer, isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { diskResolver } from "../analysis/disk.ts";
import { Transformer } from "../cache/transformer.ts";
import type { BuildOptions } from "../project/build_options.ts";
import { decode, shown } from "../project/files.ts";
import { notUtf8 } from "../project/json.ts";
import { Problem } from "../project/problem.ts";
import { checkSize, parse } from "../transform/module.ts";
import * as transform from "../transform/transform.ts";
import type { Warning } from "../transform/types.ts";
import { withProgress } from "./progress.ts";
import { summaryOf, unimportedLines } from "./summary.ts";

/** Refuses a source that is neither UTF-8 nor marked as UTF-16, since writing it back would lose bytes. */
function checkEncoding(bytes: Buffer, source: string, name: string): void {
  if (source[0] === "\ufeff" && bytes[0] !== 0xef) return;
  const at = source.indexOf(isUtf8(bytes) ? "\0\0" : "\ufffd");
  if (at < 0 && source[1] !== "\0" && source[0] !== "\0") return;
  throw notUtf8(name, source, Math.max(at, 0));
}

function syntaxErrorIn(source: string, name: string): Problem | undefined {
  try {
    parse(source, name);
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    return name.endsWith(".js") && !syntaxErrorIn(source, `${name}.cjs`)
      ? undefined
      : error;
  }
  return undefined;
}

/** Parses a file that had nothing to strip. An error in a file that was not named only warns: it may be a fixture, or another dialect. */
function checkSyntax(source: string, name: string, isNamed: boolean): void {
  const error = syntaxErrorIn(source, name);
  if (error && isNamed) throw error;
  if (error) {
    console.error(
      "%s",
      `warning: ${error.message}. It imports no check, and is copied as it is`,
    );
  }
}

/** The new text of each file that changes, and a summary. Those that the user `named` must parse. */
export function stripFiles(
  files: string[],
  named: string[],
  build: BuildOptions,
): [changed: Map<string, string>, summary: string] {
  const { tags, channels, log, platform, also } = build;
  const transformer = new Transformer(
    { mode: "release", tags, channels, log, platform, also, maps: false },
    diskResolver(),
    () => transform,
  );
  const warnings: Warning[] = [];
  const changed = new Map<string, string>();
  let removed = 0;
  for (const id of withProgress("Stripping", files)) {
    const filename = shown(id);
    checkSize(statSync(id).size, filename);
    const bytes = readFileSync(id), source = decode(bytes);
    const result = transformer.transform({ source, filename, id });
    if (result.code !== undefined || source.includes("\0")) {
      checkEncoding(bytes, source, filename);
    }
    if (result.code !== undefined) changed.set(id, result.code);
    else checkSyntax(source, filename, named.includes(id));
    removed += result.removed;
    warnings.push(...result.warnings);
  }

  const summary = [
    ...unimportedLines(transformer.modules.unimported),
    summaryOf(removed, warnings, changed.size > 0),
  ];
  return [changed, summary.join("\n")];
}
