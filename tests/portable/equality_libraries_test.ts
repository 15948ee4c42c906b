import { deepEqual } from "../support/assert.ts";
import { test } from "node:test";
import { reactive, ref } from "npm:@vue/reactivity@3";
import { Decimal } from "npm:decimal.js@10";
import { createDraft, enableMapSet } from "npm:immer@10";
import * as Immutable from "npm:immutable@5";
import { parseHTML } from "npm:linkedom@0.18/worker";
import { DateTime, Duration, Interval } from "npm:luxon@3";
import { autorun, makeAutoObservable, observable } from "npm:mobx@6";
import { dissenters, faultsOf } from "../equality/verdicts.ts";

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
  "immer object": (n) => createDraft({ list: [n] }),
  "immer Map": either(
    (n) => createDraft(new Map([["a", { n }]])),
    (n) => createDraft(new Map()).set("a", { n }),
  ),
  "immer Set": either(
    (n) => createDraft(new Set([{ n }])),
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
      deepEqual(dissenters(wrap(make()), make(), true), []);
    }
  }
});
