import { Comparison } from "./compare.ts";
import { isObject } from "./shape.ts";

/** One step from the actual list to the expected, at a position in each. */
export interface Edit {
  kind: "changed" | "removed" | "added";
  inActual: number;
  inExpected: number;
}

/** A linked list of edits. `reach` is the index in the actual list up to which they align the lists. */
interface Path {
  reach: number;
  edit?: Edit;
  before?: Path;
}

/** Whether two items are alike. It calls `step` for each pair of parts. */
type LenientTest = (a: unknown, b: unknown, step: () => void) => boolean;

const MOST_EDITS = 500;
const LONGEST = 5_000_000;
const STEPS = 1_000_000;
const STEPS_PER_ITEM = 16;

/** Finds the fewest edits between lists, within one budget for a whole report. */
export class Aligner {
  #budget = STEPS;
  #lenient: LenientTest | undefined;

  /** Items are alike if they are equal, or else if they pass `lenient`. */
  constructor(lenient?: LenientTest) {
    this.#lenient = lenient;
  }

  /** The edits in order, or nothing if the lists have holes or it would take too long. */
  edits(a: unknown[], b: unknown[]): Edit[] | undefined {
    const longer = Math.max(a.length, b.length);
    if (longer < 2 || longer > LONGEST || this.#budget < 0) return undefined;
    if (hasHoles(a) || hasHoles(b)) return undefined;
    this.#budget += longer * STEPS_PER_ITEM;
    // Ukkonen's algorithm: for each count of edits, keep the furthest path on each
    // diagonal. A diagonal is the expected index minus the actual index.
    let paths = new Map<number, Path>();
    for (let count = 0; count <= MOST_EDITS; count++) {
      const next = new Map<number, Path>();
      for (let diagonal = -count; diagonal <= count; diagonal++) {
        const path = count ? extend(paths, diagonal, a, b) : { reach: 0 };
        if (!path) continue;
        const end = Math.min(a.length, b.length - diagonal);
        while (
          path.reach < end &&
          this.#same(a[path.reach], b[path.reach + diagonal])
        ) path.reach++;
        if (path.reach === a.length && path.reach + diagonal === b.length) {
          return editsOf(path);
        }
        if (this.#budget < 0) return undefined;
        next.set(diagonal, path);
      }
      paths = next;
    }
    return undefined;
  }

  #same(x: unknown, y: unknown): boolean {
    if (--this.#budget < 0) return false;
    if (this.#lenient) return this.#lenient(x, y, () => this.#budget--);
    if (!isObject(x)) return x === y || Object.is(x, y);
    const comparison = new Comparison();
    const verdict = comparison.equal(x, y);
    this.#budget -= comparison.steps;
    return verdict;
  }
}

function hasHoles(list: unknown[]): boolean {
  for (let i = 0; i < list.length; i++) if (!(i in list)) return true;
  return false;
}

/** Each kind of edit, with how many items it takes of the actual and the expected list. */
const MOVES = [["changed", 1, 1], ["removed", 1, 0], ["added", 0, 1]] as const;

function extend(
  paths: Map<number, Path>,
  diagonal: number,
  a: unknown[],
  b: unknown[],
): Path | undefined {
  let best: Path | undefined;
  for (const [kind, ofActual, ofExpected] of MOVES) {
    const from = diagonal + ofActual - ofExpected;
    const before = paths.get(from);
    if (!before) continue;
    const reach = before.reach + ofActual;
    if (reach > a.length || reach + diagonal > b.length) continue;
    if (best && best.reach >= reach) continue;
    const inActual = before.reach, inExpected = inActual + from;
    best = { reach, before, edit: { kind, inActual, inExpected } };
  }
  return best;
}

function editsOf(last: Path): Edit[] {
  const edits: Edit[] = [];
  for (let path = last; path.edit; path = path.before!) edits.push(path.edit);
  return edits.reverse();
}
