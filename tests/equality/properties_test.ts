import { equal as is, match } from "../support/assert.ts";
import { assertEquals, assertObjectMatch } from "../../debug.ts";
import { equal } from "../../equal.ts";
import { failure } from "../support/failure.ts";
import { cloneable, fc, property, samples } from "../support/random.ts";

function objectsIn(root) {
  const found = new Set([root]);
  for (const value of found) {
    const held = value instanceof Map
      ? [...value].flat()
      : value instanceof Set
      ? value
      : Object.values(value);
    for (const item of held) {
      if (typeof item === "object" && item) found.add(item);
    }
  }
  return [...found];
}

function mutate(target, choice) {
  const mark = "mutated";
  const keys = Object.keys(target);
  if (target instanceof Uint8Array) {
    return target.length > 0 && (target[choice % target.length] ^= 1, true);
  }
  if (target instanceof Date) target.setTime(target.getTime() ? 0 : 1);
  else if (target instanceof Set) {
    target.delete([...target][choice % 5]);
    target.add(mark);
  } else if (target instanceof Map) {
    target.set([...target.keys()][choice % 4], mark);
  } else if (keys.length && choice % 3 === 0) {
    delete target[keys[choice % keys.length]];
  } else target[keys[choice % 5] ?? "added"] = mark;
  return true;
}

Deno.test("equality is symmetric", () => {
  property(3000, cloneable, cloneable, (a, b) => equal(a, b) === equal(b, a));
});

Deno.test("a value equals and matches its structured clone, cycles included", () => {
  property(2000, cloneable, fc.nat(), (value, choice) => {
    const root = [value];
    const sets = objectsIn(root).filter((o) => o instanceof Set);
    sets[choice % sets.length]?.add(root);
    is(equal(root, structuredClone(root)), true);
    assertObjectMatch({ root }, { root: structuredClone(root) });
  });
});

Deno.test("any one mutation makes a clone differ, and the report finds it", () => {
  property(
    samples(2000),
    cloneable,
    fc.nat(),
    fc.nat(),
    (value, where, how) => {
      const clone = structuredClone([value]);
      const objects = objectsIn(clone);
      fc.pre(mutate(objects[where % objects.length], how));
      is(equal([value], clone) || equal(clone, [value]), false);
      match(
        failure(() => assertEquals([value], clone)).message,
        /\n {2}[1-9]\d* differences?:/,
      );
    },
  );
});

// The reference: start with every pair related, and strike out pairs whose
// members cannot be paired off, until nothing changes.
function bisimilar(graph, a, b) {
  const related = graph.map((x) => graph.map((y) => x.label === y.label));
  const pairs = (xs, ys) =>
    xs.length === ys.length &&
    (!xs.length || ys.some((y, i) =>
      related[xs[0]][y] && pairs(xs.slice(1), ys.toSpliced(i, 1))
    ));
  for (let changed = true; changed;) {
    changed = false;
    graph.forEach((x, i) =>
      graph.forEach((y, j) => {
        if (related[i][j] && !pairs(x.edges, y.edges)) {
          changed = !(related[i][j] = false);
        }
      })
    );
  }
  return related[a][b];
}

Deno.test("cyclic graphs of Sets get the verdict of a naive reference", () => {
  const node = fc.record({
    label: fc.constantFrom(0, 0, 0, 0, 0, 0, 0, 1),
    edges: fc.uniqueArray(fc.nat(6), { minLength: 2, maxLength: 2 }),
  });
  property(
    1500,
    fc.array(node, { minLength: 7, maxLength: 7 }),
    fc.nat(6),
    (graph, other) => {
      const build = () => {
        const nodes = graph.map(({ label }) => ({ label, edges: new Set() }));
        graph.forEach(({ edges }, i) =>
          edges.forEach((to) => nodes[i].edges.add(nodes[to]))
        );
        return nodes;
      };
      const nodes = build(), expected = bisimilar(graph, 0, other);
      is(equal(nodes[0], build()[other]), expected);
      is(equal(nodes[0], nodes[other]), expected);
    },
  );
});

Deno.test("a match made under a wrong assumption does not spoil later verdicts", () => {
  const edges = [[1, 6], [2, 4], [1, 3], [6, 0], [1, 2], [6, 4], [5, 1]];
  const build = () => {
    const nodes = edges.map((_, i) => ({ marked: i === 3, edges: new Set() }));
    edges.forEach((targets, i) =>
      targets.forEach((to) => nodes[i].edges.add(nodes[to]))
    );
    return nodes;
  };
  const nodes = build();
  is(equal(nodes[0], nodes[6]) && equal(nodes[0], build()[6]), true);
});
