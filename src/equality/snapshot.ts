import { isObject } from "./types.ts";

/** How many properties and entries a snapshot holds, beside those of its root. */
const MAX_ENTRIES = 200;

/** The visible state of an object and of its nearest parts, to undo what a class's code does to them. */
export interface Snapshot {
  /** The objects that it holds. */
  objects: Set<object>;
  /** Whether `objects` has every object that string keys and entries lead to. False if `MAX_ENTRIES` cut it short. */
  isWhole: boolean;
  /** Undoes the changes. Returns false if it cannot, as for a new non-configurable property. */
  restore(): boolean;
}

/** Takes a snapshot. It runs none of the object's getters. */
export function snapshot(root: object): Snapshot {
  const undos: (() => void)[] = [];
  const objects = new Set([root]);
  const follow = (part: unknown) =>
    isObject(part) && !ArrayBuffer.isView(part) && objects.add(part);
  let room = MAX_ENTRIES, isWhole = true, isRestored = true;
  for (const object of objects) {
    const map = object as Map<unknown, unknown> & Set<unknown>;
    // Only a plain Map or Set: a subclass may override `clear` or iteration.
    const type = Object.getPrototypeOf(object);
    const isCollection = type === Map.prototype || type === Set.prototype;
    const size = Array.isArray(object)
      ? object.length
      : isCollection && map.size;
    if (object !== root && +size >= room) {
      isWhole = false;
      objects.delete(object);
      continue;
    }
    const keys = Reflect.ownKeys(object);
    const properties = keys.map((key) => {
      const property = Reflect.getOwnPropertyDescriptor(object, key)!;
      // Libraries keep their subscribers under symbols.
      if (typeof key === "string") follow(property.value);
      return property;
    });
    const entries = isCollection ? [...map.entries()] : [];
    for (const entry of entries) entry.forEach(follow);
    if (object !== root) room -= keys.length + entries.length;
    undos.push(() => {
      Reflect.ownKeys(object).forEach((key, i) => {
        if (key !== keys[i] && !keys.includes(key)) {
          isRestored = Reflect.deleteProperty(object, key) && isRestored;
        }
      });
      keys.forEach((key, i) => {
        const now = Reflect.getOwnPropertyDescriptor(object, key);
        if (!now || !Object.is(now.value, properties[i]!.value)) {
          Reflect.defineProperty(object, key, properties[i]!);
        }
      });
      if (
        isCollection && (map.size !== entries.length ||
          entries.some(([key, item]) =>
            !map.has(key) || map.get && !Object.is(map.get(key), item)
          ))
      ) {
        map.clear();
        for (const entry of entries) (map.set ?? map.add).apply(map, entry);
      }
    });
  }
  function restore(): boolean {
    for (const undo of undos) undo();
    return isRestored;
  }
  return { objects, isWhole, restore };
}
