// What a release should not hold, found in a finished binary or bundle.

import type { Buffer } from "node:buffer";
import { resolve } from "node:path";
import { LEVELS } from "../../src/log/level.ts";
import type { Host } from "../analysis/modules.ts";
import { FUNCTIONS } from "../analysis/names.ts";
import { findReferences } from "../analysis/scope.ts";
import { callOf, contains, locator, type Node } from "../analysis/syntax.ts";
import { decode, isSource } from "../files.ts";
import { absolute, resolveIn } from "../maps/import_map.ts";
import { Problem } from "../problem.ts";
import {
  guardingStack,
  type Input,
  modulesOf,
  parse,
} from "../transform/module.ts";
import {
  ALL_CHANNELS,
  stripModule,
  type StripOptions,
} from "../transform/strip.ts";
import { type Payload, PAYLOAD_ROOT, readPayload } from "./payload.ts";

/** `debug.ts` holds this text in a statement that no bundler drops. In two parts, since this file may be bundled too. */
const DEBUG_MARK = ["falsework", "debug-tier"].join(":");

function debugTierIn(text: string, name: string): string[] {
  return text.includes(DEBUG_MARK)
    ? [`${name}: the checking code of the debug build`]
    : [];
}

function callsIn(input: Input, options: StripOptions): string[] {
  const { removed, warnings } = stripModule(input, options);
  return [
    ...removed
      ? [`${input.filename}: ${removed} debug call${removed > 1 ? "s" : ""}`]
      : [],
    ...warnings.map(({ file, line, column, message }) =>
      `${file}:${line}:${column}: ${message}`
    ),
  ];
}

function payloadHost({ files, redirects, importMap }: Payload): Host {
  const map = importMap
    ? absolute(importMap.map, importMap.base)
    : { imports: {}, scopes: {} };
  return {
    read: (id) => files.has(id) ? decode(files.get(id)!) : undefined,
    resolve(specifier, importer) {
      const url = resolveIn(map, specifier, importer);
      return url && (redirects.get(url) ?? url);
    },
  };
}

function inBinary(payload: Payload): string[] {
  const host = payloadHost(payload), modules = modulesOf([], host);
  const urls = [...payload.files.keys()].filter((url) =>
    isSource(url) || /^https?:.*\/[^./]*$/.test(url)
  );
  // A release may ask for a log, but `trace` and `debug` are debug calls in any build.
  const level =
    LEVELS.find((level) =>
      urls.some((url) => url.endsWith(`/src/log/levels/${level}.ts`))
    ) ?? "off";
  const options = {
    platform: [],
    channels: ALL_CHANNELS,
    log: level.replace(/trace|debug/, "info"),
  };
  return urls.flatMap((id) => {
    const source = host.read(id)!;
    const filename = id.startsWith(PAYLOAD_ROOT)
      ? decodeURI(id.slice(PAYLOAD_ROOT.length))
      : id;
    return [
      ...debugTierIn(source, filename),
      ...modules.mayHoldCalls(source, id)
        ? callsIn({ source, filename, id, modules }, options)
        : [],
      ...id.includes("/.deno_compile_bundle")
        ? emptyCallsIn(source, filename)
        : [],
    ];
  });
}

/** Whether a function is one of the release build's: no body to speak of, and a message followed by the rest. */
function isEmptyCheck(
  node: Node,
): node is Node & { id: Node & { name: string } } {
  if (node.type !== "FunctionDeclaration" || !node.id || !node.body) {
    return false;
  }
  const signature = FUNCTIONS.get(node.id.name.replace(/\$?\d+$/, ""));
  const takesMessage = node.params.length > 2 &&
    node.params.at(-1)!.type === "RestElement";
  const [only, more] = node.body.body;
  return only
    ? !more && only.type === "ReturnStatement" && !!signature &&
      signature.kind !== "must" &&
      (takesMessage || signature.messageAt < 0)
    : takesMessage || signature?.kind === "check" && node.params.length > 0;
}

/** In a bundle the imports are gone, so the empty functions are known by their form. */
function emptyCallsIn(source: string, filename: string): string[] {
  const { program } = parse(source, filename),
    empty = new Set<Node | undefined>(),
    names = new Set<string>();
  contains(program, (node) => {
    if (isEmptyCheck(node)) {
      empty.add(node.id);
      names.add(node.id.name);
    }
    return false;
  });
  const locate = locator(source);
  return findReferences(program, source, names).flatMap(({ path, binding }) => {
    if (!empty.has(binding) || !callOf(path)?.node.arguments.length) return [];
    const { line, column } = locate(path.node.start);
    return `${filename}:${line}:${column}: a call of the empty check ${
      source.slice(path.node.start, path.node.end)
    }`;
  });
}

/** One line for each trace of the debug tier in a file. */
export function leftoversIn(bytes: Buffer, filename: string): string[] {
  const payload = readPayload(bytes);
  if (payload) return inBinary(payload);
  const source = decode(bytes);
  if (
    !source.trim() ||
    bytes.subarray(0, 16).includes(0) && source[0] !== "\ufeff"
  ) {
    throw new Problem(
      `${filename}: this is neither a script nor a binary from \`deno compile\``,
    );
  }
  const input = {
    source,
    filename,
    id: resolve(filename),
    modules: modulesOf(),
  };
  return guardingStack(filename, () => [
    ...debugTierIn(source, filename),
    ...callsIn(input, {}),
    ...emptyCallsIn(source, filename),
  ]);
}
