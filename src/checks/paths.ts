// Checks on the text of a path. Both separators count on every platform, so a
// verdict does not depend on where the program runs.

import { builtinOf } from "../equality/shape.ts";
import { show } from "../report/show.ts";
import type { Check } from "./check.ts";
import { text } from "./strings.ts";

function pathText(path: unknown): string {
  return builtinOf(path) === "URL"
    ? decodeURIComponent((path as URL).pathname)
    : text(path);
}

/** The parts of a path with `.` and `..` resolved. A root is the part "/". */
function partsOf(path: unknown): string[] {
  const whole = pathText(path);
  const parts = /^[\\/]/.test(whole) ? ["/"] : [];
  for (const part of whole.split(/[\\/]/)) {
    const last = parts.at(-1);
    if (part === ".." && last && last !== "..") {
      if (last !== "/") parts.pop();
    } else if (part && part !== ".") parts.push(part);
  }
  return parts;
}

/** The last part as its stem and its extension, without the dot. */
function nameParts(path: unknown): [string, string] {
  const name = partsOf(path).at(-1) ?? "";
  const dot = name.lastIndexOf(".");
  return dot > 0 && name !== ".."
    ? [name.slice(0, dot), name.slice(dot + 1)]
    : [name, ""];
}

export const absolutePath: Check = {
  test: (path) => /^([A-Za-z]:)?[\\/]/.test(pathText(path)),
  claim: () => "be an absolute path",
};

export const fileName: Check<string> = {
  test: (path, name) => partsOf(path).at(-1) === name,
  claim: (name) => `have the file name ${show(name)}`,
};

export const stem: Check<string> = {
  test: (path, name) => nameParts(path)[0] === name,
  claim: (name) => `have the stem ${show(name)}`,
};

export const extension: Check<string> = {
  test: (path, ending) => nameParts(path)[1] === ending.replace(/^\./, ""),
  claim: (ending) => `have the extension ${show(ending)}`,
};

export const startingWithPath: Check<unknown> = {
  test(path, base) {
    const parts = partsOf(path), start = partsOf(base);
    return start.every((part, i) => part === parts[i]) &&
      !/^(\.\.|\/)$/.test(parts[start.length] ?? "");
  },
  claim: (base) => `be within ${show(base)}`,
};

export const endingWithPath: Check<unknown> = {
  test(path, tail) {
    const parts = partsOf(path).reverse();
    return partsOf(tail).reverse().every((part, i) => part === parts[i]);
  },
  claim: (tail) => `end with the path ${show(tail)}`,
};
