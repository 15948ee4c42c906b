// What a release should not hold, found in a finished binary or bundle.

import type { Buffer } from "node:buffer";
import { resolve } from "node:path";
import { LEVELS } from "../../src/log/level.ts";
import { count } from "../../src/report/show.ts";
import { SITE_MARK } from "../../src/report/site.ts";
import type { Host } from "../analysis/modules.ts";
import { decode, isSource } from "../files.ts";
import { absolute, resolveIn } from "../maps/import_map.ts";
import { Problem } from "../problem.ts";
import { guardingStack, type Input, modulesOf } from "../transform/module.ts";
import { warningText } from "../transform/result.ts";
import {
  ALL_CHANNELS,
  stripModule,
  type StripOptions,
} from "../transform/strip.ts";
import { emptyCallsIn } from "./empty_calls.ts";
import { type Payload, PAYLOAD_ROOT, readPayload } from "./payload.ts";

/** `debug.ts` holds this text in a statement that no bundler drops. In two parts, since this file may be bundled too. */
const DEBUG_MARK = ["falsework", "debug-tier"].join(":");

function debugTierIn(text: string, name: string): string[] {
  return text.includes(DEBUG_MARK)
    ? [`${name}: the checking code of the debug build`]
    : [];
}

function callsIn(input: Input, options: StripOptions): string[] {
  const all = stripModule(input, options), { removed } = all;
  // Of another package's calls, those that `also` must keep are no debug calls.
  const modules = input.modules.withoutOthers();
  const { warnings } = modules === input.modules
    ? all
    : stripModule({ ...input, modules }, options);
  // What `explain` wrote into a call looks like a side effect.
  const isExplained = input.source.includes(SITE_MARK),
    total = removed + (isExplained ? warnings.length : 0);
  return [
    ...total ? [`${input.filename}: ${count(total, "debug call")}`] : [],
    ...isExplained ? [] : warnings.map(warningText),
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

function inBinary(payload: Payload, also: string[]): string[] {
  const host = payloadHost(payload), all = modulesOf(also, host);
  const urls = [...payload.files.keys()].filter((url) =>
    isSource(url) || /^https?:.*\/[^./]*$/.test(url)
  );
  // A release may ask for a log, but `trace` and `debug` are debug calls in any build.
  const level =
    LEVELS.find((level) =>
      urls.some((url) => url.endsWith(`/src/log/levels/${level}.ts`))
    ) ?? "off";
  const options = {
    also,
    platform: [],
    channels: ALL_CHANNELS,
    log: level.replace(/trace|debug/, "info"),
  };
  return urls.flatMap((id) => {
    const source = host.read(id)!;
    const modules = id.startsWith(PAYLOAD_ROOT) && !id.includes("node_modules/")
      ? all
      : all.withoutOthers();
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

/** One line for each trace of the debug tier in a file. */
export function leftoversIn(
  bytes: Buffer,
  filename: string,
  also: string[],
): string[] {
  const payload = readPayload(bytes);
  if (payload) return inBinary(payload, also);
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
    modules: modulesOf(also),
  };
  return guardingStack(filename, () => [
    ...debugTierIn(source, filename),
    ...callsIn(input, { also }),
    ...emptyCallsIn(source, filename),
  ]);
}
