// What the load hook is told about a program: a line of JSON, then the scripts
// end to end, so that each script is a slice of the text and not a copy.

import type { Swaps } from "../maps/swaps.ts";

/** What the hook knows of the program as a whole. */
export interface TableHeader {
  /** The URL of the project's folder. */
  folder: string;
  /** The entries. */
  roots: string[];
  /** The roots of the copies of the package that the map switches. */
  copies: string[];
  swaps: Swaps;
  /** Whether every source of the project is among the modules. */
  isOpen: boolean;
  /** A source that contains none of these words cannot import falsework. */
  importHints: string[];
  /** The sources that a child process can run under the same map. */
  scripts: string[];
  /** Whether the hook reaches their modules in a child of `fork` too. */
  isForkable: boolean;
  /** Deno's flags that give such a process this build. */
  flags: string[];
}

/** One module. */
export interface Row {
  /** The stamp of its file, if it is local. */
  stamp?: string | undefined;
  /** The script to load in its place. */
  code?: string | undefined;
  /** Whether Deno loads it before any code of the program runs. Then it is neither stale nor in need of a permission. */
  isFirst?: boolean;
  imports: string[];
}

/** A table, unpacked. */
export interface Table extends TableHeader {
  urls: string[];
  get(url: string): Row | undefined;
}

type Packed = [
  stamp: string | null,
  isFirst: number,
  start: number,
  length: number,
  ...imports: number[],
];

/** The text of a table. */
export function packTable(header: TableHeader, rows: Map<string, Row>): string {
  const urls = [...rows.keys()],
    indexes = new Map(urls.map((url, i) => [url, i]));
  let end = 0;
  const packed = [...rows.values()].map((
    { stamp = null, isFirst = false, code, imports },
  ): Packed => [
    stamp,
    Number(isFirst),
    (end += code?.length ?? 0) - (code?.length ?? 0),
    code?.length ?? -1,
    ...imports.flatMap((url) => indexes.get(url) ?? []),
  ]);
  return `${JSON.stringify([header, urls, packed])}\n${
    [...rows.values()].map(({ code = "" }) => code).join("")
  }`;
}

/** Reads the text of a table. */
export function unpackTable(text: string): Table {
  const body = text.indexOf("\n") + 1;
  const [header, urls, packed]: [TableHeader, string[], Packed[]] = JSON.parse(
    text.slice(0, body),
  );
  const indexes = new Map(urls.map((url, i) => [url, i]));
  return {
    ...header,
    urls,
    get(url) {
      if (!indexes.has(url)) return undefined;
      const [stamp, isFirst, start, length, ...imports] =
        packed[indexes.get(url)!]!;
      return {
        stamp: stamp ?? undefined,
        isFirst: !!isFirst,
        code: length < 0
          ? undefined
          : text.slice(body + start, body + start + length),
        imports: imports.map((i) => urls[i]!),
      };
    },
  };
}

/** The modules that some roots import by name. Deno loads those without asking for a permission. */
export function importedBy(roots: string[], table: Table): Set<string> {
  const reached = new Set(roots.map((url) => table.swaps[url]?.[0] ?? url));
  for (const url of reached) {
    table.get(url)?.imports.forEach((next) => reached.add(next));
  }
  return reached;
}
