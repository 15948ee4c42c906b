// A file or a folder that was built: which of its files are code, and of what kind.

import type { Buffer } from "node:buffer";
import { readdirSync, readFileSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { contains } from "../analysis/syntax.ts";
import type { Assertion } from "../project/assertions.ts";
import { decode, isSource } from "../project/files.ts";
import { Problem } from "../project/problem.ts";
import { parse } from "../transform/module.ts";
import { inBinary } from "./binary.ts";
import { type Finding, found } from "./findings.ts";
import { markedIn } from "./marks.ts";
import { debugTierIn, orUnreadable } from "./module.ts";
import { isCutOff, readPayload } from "./payload.ts";
import { inScripts, isPage, plainName } from "./scripts.ts";

/** How ELF, Windows and Mach-O programs start, in hexadecimal. */
const PROGRAMS = ["7f454c46", "4d5a", "cffaedfe", "cafebabe"];
const ARCHIVE =
  /\.(zip|tar|tgz|asar|eszip|jsc|(js|mjs|cjs|html)\.(zst|xz|bz2))$/;
const NOT_CODE = "neither a script nor a binary from `deno compile`";
/** These quote sources, or are loaded beside the scripts, and hold no JavaScript that runs. */
const INERT = /\.(map|md|d\.[cm]?ts|node|so|dll|dylib)$/;

/** The files below a folder. Follows symlinks, and skips `node_modules` and `.git`. */
function filesBelow(folder: string, seen: Set<string> = new Set()): string[] {
  const real = realpathSync(folder);
  if (seen.has(real)) return [];
  seen.add(real);
  return readdirSync(folder).sort().flatMap((name) => {
    const path = join(folder, name), stats = statSync(path);
    if (stats.isFile()) return path;
    return stats.isDirectory() && name !== "node_modules" && name !== ".git"
      ? filesBelow(path, seen)
      : [];
  });
}

function marksIn(bytes: Buffer, path: string): Finding[] {
  const text = bytes.toString("latin1");
  return [
    ...debugTierIn(text, path),
    ...markedIn(text).map(({ title }) =>
      found(`${path}: the code of ${title}`)
    ),
  ];
}

/** Whether a file with an unknown extension is a script. Plain data such as `[1, 2]` parses too, so it takes a call or a declaration. */
function readsAsScript(source: string, path: string): boolean {
  try {
    return contains(
      parse(source, path).program,
      ({ type }) => /Call|Declaration/.test(type),
    );
  } catch (error) {
    if (error instanceof Problem) return false;
    throw error;
  }
}

/** The findings in a binary, "script" for a file to read with the others, or nothing for data. */
function classify(
  path: string,
  assertions: Assertion[],
  isNamed: boolean,
): Finding[] | "script" | undefined {
  const name = plainName(path);
  if (!isNamed && INERT.test(name)) return undefined;
  const bytes = readFileSync(path);
  const isProgram =
    PROGRAMS.some((start) => bytes.toString("hex", 0, 4).startsWith(start)) &&
    bytes.includes(0);
  if (!isProgram && (isSource(name) || isPage(name))) {
    return isNamed && !decode(bytes).trim() ? undefined : "script";
  }
  const head = bytes.toString("latin1", 0, 200);
  if (!isProgram && /^#!.*\b(node|deno|bun)\b/.test(head)) return "script";
  const payload = readPayload(bytes);
  if (isCutOff(bytes, payload)) {
    throw new Problem(`${path}: this binary is cut off or damaged`);
  }
  if (payload) {
    return inBinary(payload, assertions).map((finding) =>
      isNamed ? finding : { ...finding, text: `${path}: ${finding.text}` }
    );
  }
  const marks = marksIn(bytes, path);
  if (marks.length) return marks;
  if (isProgram) throw new Problem(`${path}: this is ${NOT_CODE}`);
  if (ARCHIVE.test(name)) {
    throw new Problem(`${path}: this is packed; unpack it and verify that`);
  }
  return isNamed && !bytes.includes(0) && readsAsScript(decode(bytes), path)
    ? "script"
    : undefined;
}

/** All the findings in a file or a folder. */
export function findingsIn(path: string, assertions: Assertion[]): Finding[] {
  return orUnreadable(path, () => {
    const stats = statSync(path, { throwIfNoEntry: false }),
      isFolder = !!stats?.isDirectory();
    if (!isFolder && !stats?.isFile()) {
      throw new Problem(`${path}: there is no such file`);
    }
    const scripts: string[] = [];
    let holdsCode = false;
    const findings = (isFolder ? filesBelow(path) : [path]).flatMap((file) =>
      orUnreadable(file, () => {
        const result = classify(file, assertions, !isFolder);
        holdsCode ||= !!result;
        if (result !== "script") return result ?? [];
        scripts.push(file);
        return [];
      })
    );
    if (!holdsCode && !findings.length) {
      const verb = isFolder ? "folder holds" : "is";
      throw new Problem(`${path}: this ${verb} ${NOT_CODE}`);
    }
    return [
      ...findings,
      ...scripts.length ? inScripts(scripts, assertions, isFolder) : [],
    ];
  });
}
