import { readFileSync } from "node:fs";
import { relative } from "node:path";
import { fileURLToPath } from "node:url";
import { mayRead } from "../../src/platform.ts";
import { onDisk } from "./spelling.ts";

const UTF8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** Decodes UTF-8, or UTF-16 after its byte-order mark, as Deno does for sources. */
export function decode(bytes: Uint8Array): string {
  if (bytes[0] !== 0xff && bytes[0] !== 0xfe) return UTF8.decode(bytes);
  const encoding = bytes[0] === 0xff ? "utf-16le" : "utf-16be";
  return new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
}

/** The text of a file; nothing if it is absent. */
export function readText(path: string): string | undefined {
  try {
    return decode(readFileSync(path));
  } catch (error) {
    if ((error as { code?: string }).code === "ENOENT") return undefined;
    throw error;
  }
}

/** What `read` gives; nothing if it fails, or would prompt for permission to read `path`. */
export function tryRead<T>(path: string, read: () => T): T | undefined {
  try {
    return mayRead(path) ? read() : undefined;
  } catch {
    return undefined;
  }
}

/** The text of a file; nothing if it cannot be read, or not without a prompt. */
export function tryReadText(path: string): string | undefined {
  return tryRead(path, () => readText(path));
}

/** A path for a message: relative to the working folder, with forward slashes. */
export function shown(path: string): string {
  return relative(onDisk("."), onDisk(path)).replaceAll("\\", "/") || ".";
}

/** A URL for a message: a `file:` URL becomes a relative path. */
export function shownUrl(url: string): string {
  return url.startsWith("file:") ? shown(fileURLToPath(url)) : url;
}

/** Whether a file's name is that of a module. */
export function isSource(name: string): boolean {
  return /\.[cm]?[jt]sx?$/.test(name) && !/\.d\.[cm]?ts$/.test(name);
}
