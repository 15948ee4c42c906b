import { deepEqual, ok } from "../support/assert.ts";
import { test } from "node:test";
import { reactive, ref } from "npm:@vue/reactivity@3";
import Big from "npm:big.js@7";
import { Decimal128, ObjectId } from "npm:bson@6";
import { Decimal } from "npm:decimal.js@10";
import * as HashMap from "npm:effect@3/HashMap";
import Graph from "npm:graphology@0.26";
import { createDraft, enableMapSet } from "npm:immer@10";
import * as Immutable from "npm:immutable@5";
import { parseHTML } from "npm:linkedom@0.18/worker";
import { DateTime, Duration, Interval } from "npm:luxon@3";
import { autorun, makeAutoObservable, observable } from "npm:mobx@6";
import semver from "npm:semver@7";
import * as z from "npm:zod@^4.6.7";
import moment from "npm:moment@2";
import { assertEquals, assertObjectMatch, check } from "../../always.ts";
import { dissenters, faultsOf } from "./verdicts.ts";
import { equal } from "../../equal.ts";
import { fc, property, samples } from "../support/random.ts";
import { failure } from "../support/failure.ts";

enableMapSet();

class Cart {
  constructor(n, options) {
    this.items = [n];
    makeAutoObservable(this, {}, options);
  }
  get count() {
    return this.items.length;
  }
  add(item) {
    this.items.push(item);
  }
}
/** A draft is a Proxy that makes the drafts of its parts on the first reading, by anyone. */
function opened(draft) {
  Array.from(draft.values?.() ?? Object.values(draft));
  return draft;
}
const Point = Immutable.Record({ x: 0 });
const element = (html) =>
  parseHTML(`<html><body>${html}</body></html>`).document.body.firstChild;

// Every other value is built another way, or used first, which fills its caches.
let turn = 0;
const either = (one, other) => (n) => (turn++ % 2 ? one : other)(n);
const used = (make, use) =>
  either(make, (n) => {
    const value = make(n);
    use(value);
    return value;
  });

const MAKERS = {
  "Immutable List": either(
    (n) => Immutable.List([1, n]),
    (n) => Immutable.List([0, 1]).push(n).shift(),
  ),
  "Immutable Map": either(
    (n) => Immutable.Map({ a: 1, b: n }),
    (n) => Immutable.Map({ b: n, c: 0 }).set("a", 1).delete("c"),
  ),
  "Immutable Set": either(
    (n) => Immutable.Set([0, n]),
    (n) => Immutable.Set([n, 0]),
  ),
  "Immutable OrderedSet": (n) => Immutable.OrderedSet([n, 3 - n]),
  "Immutable Stack": used((n) => Immutable.Stack([n]), (it) => it.hashCode()),
  "Immutable Record": either((x) => Point({ x }), (x) => Point().set("x", x)),
  "MobX instance": used((n) => new Cart(n), (it) => autorun(() => it.count)),
  "MobX bound actions": (n) => new Cart(n, { autoBind: true }),
  "MobX object": (n) => observable({ list: [n] }),
  "MobX Map": (n) => observable.map({ a: n }),
  "MobX Set": (n) => observable.set([n]),
  "MobX box": (n) => observable.box(n),
  "immer object": (n) => opened(createDraft({ list: [n] })),
  "immer Map": either(
    (n) => opened(createDraft(new Map([["a", { n }]]))),
    (n) => createDraft(new Map()).set("a", { n }),
  ),
  "immer Set": either(
    (n) => opened(createDraft(new Set([{ n }]))),
    (n) => createDraft(new Set()).add({ n }),
  ),
  "Vue reactive": (n) => reactive({ list: [n], map: new Map([[1, { n }]]) }),
  "Vue ref": (n) => ref({ n }),
  Decimal: either((n) => new Decimal(n), (n) => new Decimal(n + 0.5).floor()),
  "Luxon DateTime": used(
    (n) => DateTime.utc(2020, 1, n),
    (it) => it.toFormat("DDDD kkkk"),
  ),
  "Luxon Duration": used((n) => Duration.fromMillis(n), (it) => it.toHuman()),
  "Luxon Interval": (n) => Interval.after(DateTime.utc(2020), n),
  "semver Range": (n) => new semver.Range(`^${n}.0.0`),
  "Effect HashMap": (n) => HashMap.make(["a", n], ["b", 0]),
  "zod error": (n) => z.object({ [`k${n}`]: z.string() }).safeParse({}).error,
  "graphology graph": (n) => {
    const graph = new Graph();
    graph.mergeEdgeWithKey("ab", "a", "b", { weight: n });
    return graph;
  },
  "bson ObjectId": (n) => new ObjectId(`${n}`.repeat(24)),
  "bson Decimal128": (n) => Decimal128.fromString(`${n}.5`),
  "big.js": (n) => new Big(n * 123.5),
  moment: (n) => moment.utc([2000 + n]),
  "DOM text": (n) => element(`<p><b>${n}</b></p>`),
  "DOM attributes": either(
    (n) => element(`<p id="a" lang="${n}"></p>`),
    (n) => element(`<p lang="${n}" id="a"></p>`),
  ),
};

test("libraries' values compare by what they hold", () => {
  deepEqual(Object.entries(MAKERS).flatMap((row) => faultsOf(...row)), []);
});

test("a draft or a reactive value equals the plain one", () => {
  for (const wrap of [createDraft, reactive]) {
    for (const make of [() => new Map([[1, {}]]), () => new Set([{}]), Array]) {
      deepEqual(dissenters(opened(wrap(make())), make(), true), []);
    }
  }
});

test("a library's value is reported as it shows itself, and as one difference", () => {
  for (
    const [name, shown] of [
      ["bson ObjectId", `ObjectId("${"1".repeat(24)}"), expected ObjectId("2`],
      ["bson Decimal128", 'Decimal128("1.5"), expected new Decimal128("2.5")'],
      ["big.js", 'Big("123.5"), expected Big("247")'],
    ]
  ) {
    const [a, b] = [1, 2].map((n) => ({ id: MAKERS[name](n) }));
    const { message } = failure(() => assertEquals(a, b));
    ok(
      /1 difference:\s+\.id: /.test(message) && message.includes(shown),
      message,
    );
  }
});

test("an option that touches nothing changes no verdict", () => {
  const places = [
    (v) => ({ v }),
    (v) => ({ v: [v] }),
    (v) => ({ v: new Set([v]) }),
  ];
  const verdictsOf = (a, b, options) => [
    equal(a, b, options),
    !check(() => assertEquals(a, b, options)),
    !check(() => assertObjectMatch(a, b, options)),
  ];
  for (const [name, make] of Object.entries(MAKERS)) {
    property(
      samples(30),
      fc.constantFrom([1, 1], [1, 2], [2, 1]),
      fc.constantFrom(...places),
      fc.constantFrom({ ignore: ["absent"] }, { ignore: [/^absent/] }, {
        ignore: [],
      }, { tolerance: 0 }),
      (ns, place, options) => {
        const [a, b] = ns.map(make).map(place);
        deepEqual(verdictsOf(a, b, options), verdictsOf(a, b), name);
      },
    );
  }
});

test("an option does not reach inside a value that shows itself in a word", () => {
  for (
    const [a, b, options] of [
      [new Decimal("19.99"), new Decimal("19"), { ignore: ["id"] }],
      [new Decimal("1.5"), new Decimal("15"), { ignore: ["d", "e"] }],
      [moment.utc([2001]), moment.utc([2020]), { ignore: [/^_/] }],
      [new Big(100), new Big(1000), { tolerance: 1 }],
      [Decimal128.fromString("1"), Decimal128.fromString("2"), {
        tolerance: 1,
      }],
      [DateTime.utc(2001), DateTime.utc(2020), { ignore: ["ts", "c"] }],
    ]
  ) {
    failure(() => assertEquals({ t: a }, { t: b }, options));
    failure(() => assertObjectMatch({ t: a }, { t: b }, options));
  }
});
