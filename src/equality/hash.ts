import { readState, stateGetters } from "./getters.ts";
import { isObject, type Keyed, shapeOf } from "./shape.ts";
import { configuredEquals, hasOwnEquality } from "./custom_equality.ts";

/** How many levels the first hash of a value looks at. */
export const FIRST_DEPTH = 2;
const GETTER_HOPS = 3;
const WORTH_REMEMBERING = 64;
const double = /* @__PURE__ */ new Float64Array(1);
const halves = /* @__PURE__ */ (() => new Int32Array(double.buffer))();

function mix(a: number, b: number): number {
  const h = Math.imul(a ^ Math.imul(b, 0x9e3779b1), 0x85ebca6b);
  return h ^ h >>> 15;
}

/**
 * Structural hashes: equal values hash alike. Looking a fixed number of levels
 * down keeps that true of cycles, whatever their length.
 */
export class Hasher {
  #ids = new Map<unknown, number>();
  /** The cached hashes of large objects, by depth and hops, so that a shared object is read once. */
  #known: Map<object, number>[] = [];
  #steps = 0;
  #isCustom = !!configuredEquals();

  /**
   * The hash of `value`, to `depth` levels and through at most `hops` nested getters. A user's getters
   * are slow and may read the clock, so a hash at `FIRST_DEPTH` skips them, with `hops` of -1.
   */
  hash(
    value: unknown,
    depth: number,
    hops: number = depth > FIRST_DEPTH ? GETTER_HOPS : -1,
  ): number {
    this.#steps++;
    if (typeof value === "number") {
      if ((value | 0) === value || value !== value) return value | 0;
      double[0] = value;
      return mix(halves[0]!, halves[1]!);
    }
    if (typeof value === "string" && value.length < 32) {
      let h = 7;
      for (let i = 0; i < value.length; i++) {
        h = Math.imul(h, 16777619) ^ value.charCodeAt(i);
      }
      return h;
    }
    if (!isObject(value)) return this.#id(value);
    // A custom equality may find any two objects equal, so they must all hash alike.
    if (depth === 0 || this.#isCustom || hasOwnEquality(value)) return 1;

    const reach = depth * (GETTER_HOPS + 2) + hops + 1;
    let h = this.#known[reach]?.get(value);
    if (h === undefined) {
      const before = this.#steps;
      h = this.#contents(value, depth - 1, hops);
      if (this.#steps - before > WORTH_REMEMBERING) {
        (this.#known[reach] ??= new Map()).set(value, h);
      }
    }
    return h;
  }

  #id(value: unknown): number {
    let id = this.#ids.get(value);
    if (id === undefined) this.#ids.set(value, id = mix(3, this.#ids.size));
    return id;
  }

  // Parts are summed where their order does not count.
  #contents(value: Keyed, depth: number, hops: number): number {
    const { kind, secret, content = secret, keys, getters } = shapeOf(value);
    if (kind === "identity") return this.#id(value);
    let h = content ? this.hash(content(value as never), depth + 1, hops) : 0;
    if (kind === "bytes") {
      for (const item of value as unknown as Uint8Array) {
        h = mix(h + 1, this.hash(item, 0));
      }
    } else if (kind === "map" || kind === "set") {
      for (const [key, item] of (value as unknown as Set<unknown>).entries()) {
        const entry = kind === "map" ? this.hash(item, depth, hops) : 0;
        h = h + mix(this.hash(key, depth, hops), entry + 1) | 0;
      }
    }
    for (const key of keys(value)) {
      h = h + mix(this.hash(key, 0), this.hash(value[key], depth, hops)) | 0;
    }
    for (const key of hops < 0 ? getters : stateGetters(value)) {
      const left = hops > 0 ? hops - 1 : hops;
      h = mix(h, this.hash(readState(value, key), hops && depth, left));
    }
    return h;
  }
}
