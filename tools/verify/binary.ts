// A binary from `deno compile`. It holds whole modules, so an empty function in it may never be called.

import { isBuiltin } from "node:module";
import { LEVELS } from "../../src/log/level.ts";
import { Modules } from "../analysis/modules.ts";
import { memberOrigin, type Origin } from "../analysis/origins.ts";
import type { Assertion } from "../project/assertions.ts";
import { TIER_MARK } from "../project/mark.ts";
import { decode, isSource } from "../project/files.ts";
import { absolute, fileUrl, resolveIn } from "../project/import_map.ts";
import { reader } from "../transform/module.ts";
import { bundledIn } from "./bundled.ts";
import { type Finding, unseen } from "./findings.ts";
import { CHANNELS_MARK, markedIn } from "./marks.ts";
import {
  checksIn,
  debugTierIn,
  MarkedModules,
  orUnreadable,
  strippableIn,
} from "./module.ts";
import { type Payload, PAYLOAD_ROOT } from "./payload.ts";
import { usesIn, type Value } from "./uses.ts";

const inPackage = (id: string): boolean =>
  id.includes("/node_modules/") || id.includes("/.deno_compile_node_modules/");
const isBundled = (id: string): boolean =>
  id.includes("/.deno_compile_") && !inPackage(id);

function isModule(id: string): boolean {
  return isSource(id.replace(/[?#].*/, "")) ||
    !id.startsWith(PAYLOAD_ROOT) && !/\.(json|wasm)$/.test(id);
}

function nameOf(id: string): string {
  return id.startsWith(PAYLOAD_ROOT)
    ? decodeURIComponent(id.slice(PAYLOAD_ROOT.length))
    : id;
}

/** The findings in every module of a binary. */
export function inBinary(payload: Payload, given: Assertion[]): Finding[] {
  const { files, importMap, redirects, members, dependencies } = payload;
  const map = absolute(importMap?.map ?? {}, importMap?.base ?? PAYLOAD_ROOT);
  const sources = new Map(
    [...files].filter(([id]) => isModule(id))
      .map(([id, bytes]) => [id, decode(bytes)]),
  );
  const ids = [...sources.keys()], texts = [...sources.values()];

  /** Where the binary's own tables send an import. Nothing is searched for or guessed. */
  function resolve(specifier: string, importer: string): string {
    let url = resolveIn(map, specifier, importer) ?? specifier;
    for (let left = redirects.size; left && redirects.has(url); left--) {
      url = redirects.get(url)!;
    }
    return members.get(
      url.replace(/^jsr:\/?(@[^/]+\/[^/@]+)(@[^/]*)?/, "$1"),
    ) ?? url;
  }
  const resolver = { resolve, read: (id: string) => sources.get(id) };
  // The binary stores paths relative to its root, so match an assertion's file by suffix.
  const assertions = given.map((it) => ({
    ...it,
    module: it.isFile &&
        ids.find((id) =>
          fileUrl(it.module).endsWith(`/${id.slice(PAYLOAD_ROOT.length)}`)
        ) || it.module,
  }));
  const all = new Modules(resolver, reader, assertions),
    marked = new MarkedModules(resolver);

  /** An import that the tables do not resolve could be of any module in the binary. */
  const anyModule: Origin = {
    is: "module",
    key: "any",
    get: (name) =>
      ids.filter((id) => !inPackage(id))
        .flatMap((id) => marked.at(id) ?? [])
        .map((module) => memberOrigin(module, name)).find(Boolean),
  };
  function find(importer: string, specifier?: string): Value | undefined {
    if (specifier === undefined) {
      return { origin: anyModule, doubt: "an import is computed" };
    }
    const origin = marked.find(specifier, importer);
    const id = resolve(specifier, importer);
    if (origin) return { origin };
    const isKnown = files.has(id) || isBuiltin(id) || id.startsWith("npm:") ||
      dependencies.has(/^(@[^/]+\/)?[^/]*/.exec(id)![0]);
    const doubt = `the binary does not record where "${specifier}" leads`;
    return isKnown ? undefined : { origin: anyModule, doubt };
  }

  // A release may ask for a log, but `trace` and `debug` are debug calls in any build.
  const level =
    LEVELS.find((level) =>
      ids.some((id) => id.endsWith(`/src/log/levels/${level}.ts`))
    ) ?? "off";
  const options = {
    channels: ["*"],
    log: level.replace(/trace|debug/, "info"),
  };
  const hasChannels = texts.some((text) => text.includes(CHANNELS_MARK));
  const isDebug = texts.some((text) => text.includes(TIER_MARK));
  const marks = new Set(texts.flatMap(markedIn).map(({ name }) => name));

  // The positions of calls that a per-file count already reports. They come last, since the CLI truncates a long list.
  const places: Finding[] = [];
  const findings = [...sources].flatMap(([id, source]) => {
    const filename = nameOf(id);
    const modules = id.startsWith(PAYLOAD_ROOT) && !inPackage(id)
      ? all
      : all.withoutOthers();
    const input = { source, filename, id, modules };
    return [
      ...debugTierIn(source, filename),
      ...orUnreadable(filename, () => {
        const strippable = strippableIn(input, options);
        if (isDebug) return strippable;
        // With no mark in the binary, there is nothing for an import to reach.
        const uses = marks.size && (!inPackage(id) || /falsework/.test(source))
          ? checksIn(
            input,
            usesIn(input, (specifier) => find(id, specifier)),
            (name) => marks.has(name),
          )
          : [];
        if (strippable.length) places.push(...uses);
        return strippable.length
          ? strippable
          : uses.concat(isBundled(id) ? bundledIn(input, hasChannels) : []);
      }),
    ];
  });
  return [...findings, ...places, ...unseen(ids.some(isBundled) ? given : [])];
}
