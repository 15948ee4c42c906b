import { deepEqual, ok } from "../support/assert.ts";
import process from "node:process";
import { test } from "node:test";
import { BY_VALUE, NOT_BUILT, ONLY_ITSELF } from "./constructors.ts";
import { faultsOf } from "./verdicts.ts";

const MODULES =
  "assert async_hooks buffer crypto events net perf_hooks stream string_decoder url util v8 vm zlib";

/** Each constructor that this runtime has, under the first name that leads to it. */
function constructors() {
  const holders = [
    ["", globalThis],
    ...["Intl", "Temporal", "WebAssembly"].map((n) => [`${n}.`, globalThis[n]]),
    ...MODULES.split(" ").map((n) => [`${n}.`, process.getBuiltinModule(n)]),
  ];
  const names = new Map();
  for (const [prefix, holder] of holders) {
    for (const key of Object.getOwnPropertyNames(holder ?? {})) {
      const value = /^[A-Z]/.test(key) && holder[key];
      if (typeof value === "function" && !names.has(value)) {
        names.set(value, prefix + key);
      }
    }
  }
  return [...names];
}

test("the sweep knows every constructor", () => {
  deepEqual(
    constructors().map(([, name]) => name).filter((name) =>
      !(name in BY_VALUE || name in ONLY_ITSELF || NOT_BUILT.includes(name) ||
        name.startsWith("GPU"))
    ),
    [],
  );
});

test("alike platform objects are equal, and different ones differ", () => {
  const all = constructors();
  const built = all.filter(([, name]) => BY_VALUE[name] ?? ONLY_ITSELF[name]);
  const faults = built.flatMap(([type, name]) => {
    const make = BY_VALUE[name] ?? ONLY_ITSELF[name];
    try {
      return faultsOf(name, (n) => make(type, n), name in BY_VALUE);
    } catch (error) {
      if (error.code === "ERR_NOT_IMPLEMENTED") return [];
      return `${name} cannot be built: ${error}`;
    }
  });
  console.log(`swept ${built.length} of ${all.length} constructors`);
  ok(!faults.length, faults.join("\n+ "));
});
