import { ABSENT, differences, type Place } from "../equality/differences.ts";
import { readState } from "../equality/getters.ts";
import type { Leniency } from "../equality/leniency.ts";
import { isObject, type Keyed, sameClass, shapeOf } from "../equality/shape.ts";
import { readerOf } from "../equality/views.ts";
import { codePointNote } from "./invisible_text.ts";
import { showIssue } from "./issues.ts";
import { count, show, showKey, showStep, typeName } from "./show.ts";
import { showApart, textDiff } from "./text_diff.ts";
import { activeRedactor } from "./redactor.ts";

const LISTED = 8;
const COUNTED = 1_000_000;
const CONTEXT = 2;
const PATH_ENDS = 12;

/** The places from the top down to `place`, or to a hidden key above it. */
function route(place: Place): Place[] {
  const places: Place[] = [];
  for (let p = place; p.parent; p = p.parent) {
    if (activeRedactor()?.hides(undefined, p.key)) places.length = 0;
    places.push(p);
  }
  return places.reverse();
}

/** The path step for a key. A view prints as `.toJSON()`, and the view of items adds no step. */
function stepTo(key: unknown): string {
  if (!readerOf(key)) return showStep(key);
  const { description } = key as symbol;
  return description === "items" ? "" : `.${description}`;
}

function showPath(places: Place[]): string {
  const steps = (some: Place[]) =>
    some.map(({ via, key }) =>
      via === "key" ? stepTo(key) : via === "entry" ? `.get(${show(key)})` : ""
    ).join("");
  const skipped = places.length - 2 * PATH_ENDS;
  return skipped > 0
    ? `${steps(places.slice(0, PATH_ENDS))} … ${skipped} more … ${
      steps(places.slice(-PATH_ENDS))
    }`
    : steps(places);
}

/** Both sides as text. */
function sides({ actual, expected, key }: Place): string[] {
  if (
    typeof actual === "string" && typeof expected === "string" &&
    !isHidden(actual, expected, key)
  ) return showApart(actual, expected);
  const shown = [show(actual, key), show(expected, key)];
  if (shown[0] !== shown[1]) return shown;
  // The printer does not know where every platform class keeps its state.
  return [actual, expected].map((value, i) => {
    const content = isObject(value) && shapeOf(value).content;
    return content
      ? `${typeName(value)}(${show(content(value as never), key)})`
      : shown[i]!;
  });
}

function isHidden(actual: unknown, expected: unknown, key: unknown): boolean {
  const redactor = activeRedactor();
  return !!redactor &&
    (redactor.hides(actual, key) || redactor.hides(expected, key));
}

function why(place: Place): string {
  const { actual, expected, key } = place;
  const [got, wanted] = sides(place);
  if (actual === ABSENT) return `missing ${wanted}`;
  if (expected === ABSENT) return `unexpected ${got}`;
  if (isHidden(actual, expected, key)) return `${got} differs`;
  if (place.issues) return `${got}, expected ${wanted}`;
  if (isObject(actual) && isObject(expected) && !sameClass(actual, expected)) {
    const [a, b] = [actual, expected].map(typeName);
    return a === b
      ? `instances of two different classes named ${a}`
      : `${a} ${got}, expected ${b} ${wanted}`.replace(/(\S+) \1/g, "$1");
  }
  if (typeof actual === "string" && typeof expected === "string") {
    const note = codePointNote(actual, expected);
    if (note) return `${got}, expected ${wanted}${note}`;
  }
  return got === wanted
    ? `two different ${
      isObject(actual) ? typeName(actual) + " object" : typeof actual
    }s, both shown as ${got}`
    : `${got}, expected ${wanted}`;
}

/** The changed entries of one container, between a few of their neighbours. */
function hunk(parent: Place, changed: Place[], next?: Place): string[] {
  const holder = parent.actual as Keyed;
  const isList = typeof changed[0]!.key === "number";
  const label = ({ via, key }: Partial<Place>) =>
    via === "key"
      ? `${readerOf(key) ? (key as symbol).description : showKey(key)}: `
      : via === "entry"
      ? `${show(key)} => `
      : "";
  const order: unknown[] = isList || changed[0]!.via !== "key"
    ? []
    : shapeOf(holder).keys(holder);
  // Entries from the first unlisted difference on are not known to be equal.
  const position = ({ key, before }: Place) =>
    isList ? before ?? key as number : order.indexOf(key);
  const limit = next?.parent === parent ? position(next) : Infinity;
  const rows: string[] = [];
  let done = 0;
  const context = (from: number, to: number) => {
    for (let i = Math.max(from, done); i < Math.min(to, limit); done = ++i) {
      const key = (isList ? i : order[i]) as PropertyKey;
      if (
        changed.some((place) =>
          position(place) === i && place.before === undefined
        )
      ) return;
      if (key !== undefined && key in holder) {
        const value = show(readState(holder, key), key);
        rows.push(`  ${label({ via: "key", key })}${value}`);
      }
    }
  };
  for (const place of changed) {
    const at = place.via === "key" ? position(place) : -1;
    const [got, wanted] = sides(place);
    if (at >= 0) context(at - CONTEXT, at);
    if (place.actual !== ABSENT) rows.push(`- ${label(place)}${got}`);
    if (place.expected !== ABSENT) rows.push(`+ ${label(place)}${wanted}`);
    if (at < 0) continue;
    done = place.before ?? at + 1;
    const following = changed[changed.indexOf(place) + 1]?.before ?? Infinity;
    context(done, Math.min(done + CONTEXT, following));
  }
  return rows;
}

/** The path and the reason for the first differences, then a trimmed diff. */
export function describeDifferences(
  actual: unknown,
  expected: unknown,
  how?: Leniency,
): string[] {
  const found: Place[] = [];
  let total = 0;
  for (const place of differences(actual, expected, how)) {
    if (total++ <= LISTED) found.push(place);
    if (total === COUNTED) break;
  }
  const next = found[LISTED];
  const lines: string[] = [];
  const diff: string[] = [];
  const byParent = new Map<Place, Place[]>();
  for (const leaf of found.slice(0, LISTED)) {
    const places = route(leaf);
    const place = places.at(-1) ?? leaf;
    const path = showPath(places);
    const isOpen = place === leaf &&
      !isHidden(leaf.actual, undefined, leaf.key);
    lines.push(
      ...isOpen && leaf.issues?.length
        ? leaf.issues.slice(0, LISTED).map((issue) => showIssue(issue, path))
        : [`  ${path && path + ": "}${why(place)}`],
    );
    const { actual: a, expected: b, parent, key } = place;
    if (
      typeof a === "string" && typeof b === "string" && /[\r\n]/.test(a + b) &&
      !isHidden(a, b, key)
    ) diff.push(`${path || "text"}, by line`, ...textDiff(a, b));
    else if (parent) {
      byParent.set(parent, [...byParent.get(parent) ?? [], place]);
    }
  }
  for (const [parent, changed] of byParent) {
    diff.push(
      showPath(route(parent)) || "(top)",
      ...hunk(parent, changed, next),
    );
  }
  return [
    `${total === COUNTED ? "At least " : ""}${count(total, "difference")}:`,
    ...new Set(lines),
    ...next ? [`  … and ${total - LISTED} more`] : [],
    ...diff.length ? ["Diff (- actual, + expected):"] : [],
    ...diff.map((row) => `  ${row}`),
  ];
}
