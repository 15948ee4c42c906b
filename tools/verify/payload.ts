// What `deno compile` embeds, as Deno 2.9 lays it out.

import type { Buffer } from "node:buffer";
import { posix } from "node:path";
import { decode } from "../project/files.ts";
import type { ImportMap } from "../project/import_map.ts";

const MAGIC = "d3n0l4nd";
/** A placeholder URL for the root of the binary's virtual file system. */
export const PAYLOAD_ROOT = "file:///payload/";

/** The files of a binary by URL, and how its imports resolve. */
export interface Payload {
  files: Map<string, Uint8Array>;
  /** Its entry, permissions, variables and so on. */
  settings: Record<string, unknown>;
  /** The npm packages and their versions, as Deno packs them. */
  packages: string;
  redirects: Map<string, string>;
  importMap?: { base: string; map: Partial<ImportMap> };
  /** The files that workspace members and linked packages export, by specifier. */
  members: Map<string, string>;
  /** The names that its package.json files give to packages from a registry. */
  dependencies: Set<string>;
}

interface Workspace {
  jsr_pkgs?: {
    relative_base: string;
    name: string;
    exports: Record<string, string>;
  }[];
  package_jsons?: Record<
    string,
    { name?: string; dependencies?: object; devDependencies?: object }
  >;
}

function namesIn(
  { jsr_pkgs = [], package_jsons = {} }: Workspace,
): Pick<Payload, "members" | "dependencies"> {
  const manifests = Object.values(package_jsons);
  const own = [...jsr_pkgs, ...manifests].map(({ name }) => name);
  const members = new Map<string, string>();
  for (const { relative_base, name, exports } of jsr_pkgs) {
    for (const [key, path] of Object.entries(exports)) {
      const url = new URL(posix.join(".", relative_base, path), PAYLOAD_ROOT);
      members.set(name + key.slice(1), url.href);
    }
  }
  const fromRegistry = manifests.flatMap(({ dependencies, devDependencies }) =>
    Object.entries({ ...dependencies, ...devDependencies })
  ).filter(([name, range]) =>
    !own.includes(name) && !/^(file|link|workspace):/.test(String(range))
  );
  return { members, dependencies: new Set(fromRegistry.map(([name]) => name)) };
}

interface Entry {
  Dir?: { n: string; e: Entry[] };
  File?: { n: string; o: [offset: number, length: number] };
}

/** A file's name as a part of a URL. */
function escaped(name: string): string {
  return name.replace(/[%#?\\]/g, encodeURIComponent);
}

function readAt(bytes: Buffer, at: number): Payload {
  function take(length: number): Buffer {
    if (at + length > bytes.length) {
      throw new RangeError("the payload ends early");
    }
    return bytes.subarray(at, at += length);
  }
  const u32 = () => take(4).readUInt32LE();
  const block32 = () => take(u32());
  const block64 = () => take(Number(take(8).readBigUInt64LE()));
  function list<T>(read: () => T): T[] {
    const items: T[] = [];
    for (let left = u32(); left > 0; left--) items.push(read());
    return items;
  }

  const settings = JSON.parse(decode(block64())),
    stored = settings.workspace_resolver.import_map;
  const packages = block64().toString("latin1");
  const table = list(() => [decode(block32()), u32()] as const);
  const urls = new Map(table.map(([url, id]) => [id, url]));
  const url = () => urls.get(u32())!;
  const redirects = new Map(list(() => [url(), url()] as const));
  const files = new Map<string, Uint8Array>(list(() => {
    const id = url();
    take(1); // The media type.
    const source = block32(), [has] = take(1);
    // The transpiled text, its source map, and the exports of CommonJS.
    for (const bit of [1, 2, 4]) if (has! & bit) block32();
    return [id, source] as const;
  }));
  const tree: Entry[] = JSON.parse(decode(block64())), data = block64();
  (function add(entries: Entry[], folder: string): void {
    for (const { Dir, File } of entries) {
      if (Dir) add(Dir.e, `${folder}${escaped(Dir.n)}/`);
      if (!File) continue;
      const [offset, length] = File.o, url = new URL(folder + escaped(File.n));
      files.set(url.href, data.subarray(offset, offset + length));
    }
  })(tree, PAYLOAD_ROOT);
  return {
    files,
    settings,
    packages,
    redirects,
    ...namesIn(settings.workspace_resolver),
    importMap: stored &&
      {
        base: new URL(stored.specifier, PAYLOAD_ROOT).href,
        map: JSON.parse(stored.json),
      },
  };
}

/** The payload of a compiled binary; nothing if the bytes hold none that can be read. */
export function readPayload(bytes: Buffer): Payload | undefined {
  // The Deno runtime in the binary contains the magic string too, so try each occurrence.
  for (let at = -1; (at = bytes.indexOf(MAGIC, at + 1)) >= 0;) {
    try {
      return readAt(bytes, at + MAGIC.length);
    } catch { /* Not this one. */ }
  }
  return undefined;
}

/** Whether the bytes are a binary from `deno compile` that is truncated. */
export function isCutOff(bytes: Buffer, payload: Payload | undefined): boolean {
  if (!payload) return bytes.includes(MAGIC) && bytes.includes('{"argv":[');
  if (bytes.toString("latin1", 0, 5) !== "\x7fELF\x02") return false;
  // In 64-bit ELF, the section headers end at e_shoff + e_shentsize * e_shnum.
  const sections = Number(bytes.readBigUInt64LE(0x28));
  return sections + bytes.readUInt16LE(0x3a) * bytes.readUInt16LE(0x3c) >
    bytes.length;
}
