// A binary from `deno compile`. It holds whole modules, so an empty function in it may be idle.

import { isBuiltin } from "node:module";
import { LEVELS } from "../../src/log/level.ts";
import { decode, isSource } from "../project/files.ts";
import { absolute, resolveIn } from "../project/import_map.ts";
import { modulesOf } from "../transform/module.ts";
import { bundledIn } from "./bundled.ts";
import type { Finding } from "./findings.ts";
import { CHANNELS_MARK, markedIn } from "./marks.ts";
import { debugTierIn, orUnreadable, strippableIn, usesIn } from "./module.ts";
import { type Payload, PAYLOAD_ROOT } from "./payload.ts";
import { type ModuleSet, Reach, type Target } from "./reachability.ts";

const inPackage = (id: string): boolean =>
  id.includes("/node_modules/") || id.includes("/.deno_compile_node_modules/");
const isBundled = (id: string): boolean =>
  id.includes("/.deno_compile_") && !inPackage(id);

class Binary implements ModuleSet {
  /** The text of each module. */
  sources = new Map<string, string>();
  /** The names by which some module gives out a marked function. */
  suspects = new Set<string>();
  #payload: Payload;
  #map;
  hasNpmCopy: boolean;

  constructor(payload: Payload) {
    const { files, importMap } = payload;
    this.#payload = payload;
    this.#map = importMap
      ? absolute(importMap.map, importMap.base)
      : { imports: {}, scopes: {} };
    for (const [id, bytes] of files) {
      const isModule = isSource(id.replace(/[?#].*/, "")) ||
        !id.startsWith(PAYLOAD_ROOT) && !/\.(json|wasm)$/.test(id);
      if (isModule) this.sources.set(id, decode(bytes));
    }
    this.hasNpmCopy = [...this.sources].some(([id, text]) =>
      inPackage(id) && markedIn(text).length
    );
  }

  read(id: string): string {
    return this.sources.get(id)!;
  }

  nameOf(id: string): string {
    return id.startsWith(PAYLOAD_ROOT)
      ? decodeURIComponent(id.slice(PAYLOAD_ROOT.length))
      : id;
  }

  /** Where the binary's own tables send an import. Nothing is searched for or guessed. */
  recorded(specifier: string, importer: string): string {
    const { redirects, members } = this.#payload;
    let url = resolveIn(this.#map, specifier, importer) ?? specifier;
    for (let left = redirects.size; left && redirects.has(url); left--) {
      url = redirects.get(url)!;
    }
    return members.get(
      url.replace(/^jsr:\/?(@[^/]+\/[^/@]+)(@[^/]*)?/, "$1"),
    ) ?? url;
  }

  targetOf(specifier: string, importer: string): Target {
    const id = this.recorded(specifier, importer);
    if (this.sources.has(id)) return { id };
    const isNpm = id.startsWith("npm:") || inPackage(importer) ||
      this.#payload.dependencies.has(/^(@[^/]+\/)?[^/]*/.exec(id)![0]);
    return isBuiltin(id) || this.#payload.files.has(id) ||
        isNpm && !this.hasNpmCopy
      ? "foreign"
      : "unknown";
  }

  isSuspect({ names }: { names: string[] }): boolean {
    return !names.length || names.some((name) => this.suspects.has(name));
  }
}

/** The modules that can reach a marked function. If the binary holds none, that is the proof. */
function mayReach(binary: Binary, reach: Reach): Set<string> {
  if (![...binary.sources.values()].some((text) => markedIn(text).length)) {
    return new Set();
  }
  // npm packages import only each other.
  const ids = [...binary.sources.keys()].filter((id) =>
    !inPackage(id) || binary.hasNpmCopy
  );
  for (let known = -1; known < binary.suspects.size;) {
    known = binary.suspects.size;
    for (const id of ids) {
      // A module that cannot be read is reported in its own turn.
      orUnreadable(id, () => {
        for (const [name, link] of reach.linksAt(id).exports) {
          if (link && reach.endOf(link, id)) binary.suspects.add(name);
        }
        return [];
      });
    }
  }
  return new Set(ids);
}

/** The findings in every module of a binary. */
export function inBinary(payload: Payload, also: string[]): Finding[] {
  const binary = new Binary(payload),
    reach = new Reach(binary),
    { sources } = binary;
  const all = modulesOf(also, {
    read: (id) => sources.get(id),
    resolve: (specifier, importer) => binary.recorded(specifier, importer),
  });
  // A release may ask for a log, but `trace` and `debug` are debug calls in any build.
  const level =
    LEVELS.find((level) =>
      [...sources.keys()].some((id) =>
        id.endsWith(`/src/log/levels/${level}.ts`)
      )
    ) ?? "off";
  const options = {
    also,
    channels: ["*"],
    log: level.replace(/trace|debug/, "info"),
  };
  const hasChannels = [...sources.values()].some((text) =>
    text.includes(CHANNELS_MARK)
  );
  const isDebug = [...sources].some(([id, text]) =>
    debugTierIn(text, id).length
  );
  const reaching = isDebug ? new Set() : mayReach(binary, reach);

  // The places of calls that are counted already. They come last, since a long list is cut short.
  const places: Finding[] = [];
  const findings = [...sources].flatMap(([id, source]) => {
    const filename = binary.nameOf(id);
    const modules = id.startsWith(PAYLOAD_ROOT) && !inPackage(id)
      ? all
      : all.withoutOthers();
    const input = { source, filename, id, modules };
    return [
      ...debugTierIn(source, filename),
      ...orUnreadable(filename, () => {
        const strippable = strippableIn(input, options);
        if (isDebug) return strippable;
        const uses = reaching.has(id) ? usesIn(input, reach) : [];
        if (strippable.length) places.push(...uses);
        return strippable.length
          ? strippable
          : uses.concat(isBundled(id) ? bundledIn(input, hasChannels) : []);
      }),
    ];
  });
  return [...findings, ...places];
}
