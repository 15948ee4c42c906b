// What the load hook is told about a program: a line of JSON, then the scripts
// end to end, so that each script is a slice of the text and not a copy.

import type { Swaps } from "../maps/swaps.ts";

/** The global through which a script calls one of the project's own assertions. An import would not do: Deno loads none that a hook adds. */
export const EXPLAINED_CALL = "__falseworkCall";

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
  mayLoadAnySource: boolean;
  /** A source that contains none of these words cannot import falsework. */
  importHints: string[];
  /** The sources that a child process can run under the same map. */
  scripts: string[];
  /** Whether the hook reaches their modules in a child of `fork` too. */
  isForkable: boolean;
}

/** One module. */
export interface Row {
  /** The stamp of its file, if it is local. */
  stamp?: string | undefined;
  /** The script to load in its place. */
  code?: string | undefined;
  /** Whether Deno loads it before any code of the program runs, so that its stamp and permission need no check. */
  isFirst?: boolean;
  imports: string[];
}

/** A table, unpacked. */
export interface Table extends TableHeader {
  get(url: string): Row | undefined;
}

/** A row, with the start and end of its script in the table's text. */
type Packed = Omit<Row, "code"> & { span?: [number, number] | undefined };

/** The text of a table. */
export function packTable(header: TableHeader, rows: Map<string, Row>): string {
  const packed: Record<string, Packed> = {};
  let scripts = "";
  for (const [url, { code, ...row }] of rows) {
    const start = scripts.length;
    scripts += code ?? "";
    packed[url] = code === undefined
      ? row
      : { ...row, span: [start, scripts.length] };
  }
  return `${JSON.stringify([header, packed])}\n${scripts}`;
}

/** The scripts in the text of a table, end to end. */
export function scriptsIn(text: string): string {
  return text.slice(text.indexOf("\n") + 1);
}

/** Reads the text of a table. */
export function unpackTable(text: string): Table {
  const scripts = scriptsIn(text);
  const [header, packed] = JSON.parse(
    text.slice(0, text.length - scripts.length),
  );
  function get(url: string): Row | undefined {
    const row: Packed | undefined = packed[url];
    return row?.span ? { ...row, code: scripts.slice(...row.span) } : row;
  }
  return { ...header, get };
}

/** The modules that `roots` reach through literal imports. Deno loads those without asking for a permission. */
export function importedBy(roots: string[], table: Table): Set<string> {
  const reached = new Set(roots.map((url) => table.swaps[url]?.[0] ?? url));
  for (const url of reached) {
    table.get(url)?.imports.forEach((next) => reached.add(next));
  }
  return reached;
}
