import {
  deepEqual,
  doesNotMatch,
  equal,
  match,
  rejects,
  throws,
} from "../support/assert.ts";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import {
  addInvariant,
  assert,
  classInvariant,
  contract,
  invariant,
  post,
  pre,
  requires,
} from "../../debug.ts";
import { configured, failure, rejection } from "../support/failure.ts";

const tick = () => new Promise((resolve) => setTimeout(resolve));
const kindOf = (run) => failure(run).kind;

/** What `run` gives through `contract`, `@post` and `@classInvariant`. */
function throughEach(run, ensures) {
  @classInvariant(() => true)
  class Holder {
    @post(ensures)
    decorated() {
      return run();
    }
    plain() {
      return run();
    }
  }
  return [
    contract(run, { ensures })(),
    new Holder().decorated(),
    new Holder().plain(),
  ];
}

test("the caller gets the very promise that was returned, and its value is checked", async () => {
  let built = 0;
  class Task extends Promise {
    constructor(value) {
      super((resolve) => resolve(value));
      built++;
    }
  }
  for (
    const promise of [
      Promise.resolve(1),
      Object.freeze(Promise.resolve(1)),
      Object.assign(Promise.resolve(1), { abort() {} }),
      new Task(1),
      runInNewContext("Promise.resolve(1)"),
    ]
  ) {
    const keys = Reflect.ownKeys(promise), seen = [];
    for (
      const got of throughEach(() => promise, ({ result }) => seen.push(result))
    ) equal(got, promise);
    await tick();
    deepEqual([seen, Reflect.ownKeys(promise)], [[1, 1], keys]);
  }
  equal(built, 1);
});

test("a thenable is handed on and never started", async () => {
  let started = 0;
  const then = () => void started++;
  class Lazy extends Promise {
    then() {
      then();
    }
  }
  for (
    const query of [
      { then },
      Object.assign(() => {}, { then }),
      new Lazy((resolve) => resolve()),
    ]
  ) {
    for (
      const got of throughEach(() => query, ({ result }) => result.length > 0)
    ) equal(got, query);
  }
  await tick();
  equal(started, 0);
});

test("contracts are suspended inside a condition, an `old` and a report", () => {
  class Pair {
    n = 1;
    @post(({ result, self }) => result !== self.isOdd())
    isEven() {
      return this.n % 2 === 0;
    }
    @post(({ result, old }) => result !== old, {
      old() {
        return this.isEven();
      },
    })
    isOdd() {
      return this.n % 2 === 1;
    }
    @pre(function () {
      return this.pong();
    })
    ping() {
      return true;
    }
    @pre(function () {
      return this.ping();
    })
    pong() {
      return true;
    }
    lazy() {
      requires(() => this.lazy());
      return true;
    }
    @post(() => false, () => `${new Pair().wrong()}`)
    wrong() {
      return "said";
    }
  }
  const pair = new Pair();
  deepEqual([pair.isEven(), pair.isOdd(), pair.ping(), pair.lazy()], [
    false,
    true,
    true,
    true,
  ]);
  match(failure(() => pair.wrong()).message, /^said/);
  failure(() => invariant(() => assert(false)));
  failure(() => invariant(() => (requires(false), true)));
  equal(kindOf(() => pair.wrong()), "postcondition");
});

@classInvariant((pool) => pool.free >= 0)
class Pool {
  free = 0;
  listen(until = new Promise(() => {})) {
    return until;
  }
  async serve(until = new Promise(() => {})) {
    await until;
  }
  take() {
    this.free--;
  }
  give() {
    this.free++;
  }
  look() {}
  crash() {
    this.free--;
    throw new RangeError();
  }
  async crashLater() {
    await null;
    this.crash();
  }
  async takeLater() {
    await null;
    this.free--;
  }
  async borrow() {
    await null;
    this.free--;
    await tick();
    this.free++;
  }
  async swap() {
    await null;
    this.take();
    this.take();
    await null;
    this.give();
    this.give();
  }
  async relay() {
    await this.takeLater();
    this.give();
  }
}

test("a pending call hides no other call's violation, and takes no blame for it", async () => {
  for (const wait of ["listen", "serve"]) {
    const [first, second] = [new Pool(), new Pool()];
    first[wait]();
    match(failure(() => first.take()).message, /Pool after take:/);
    second[wait]();
    match(
      (await rejection(() => second.takeLater())).message,
      /after takeLater:/,
    );

    const pool = new Pool();
    const pending = [
      pool[wait](tick()),
      pool[wait](Promise.reject(new RangeError())),
    ];
    failure(() => pool.take());
    await rejects(pending[1], RangeError);
    await pending[0];
    match(failure(() => pool.look()).message, /Pool after take:/);
    pool.give();
    match(failure(() => pool.take()).message, /Pool after take:/);
  }
});

test("a call that throws keeps the blame for what it broke", async () => {
  const [first, second] = [new Pool(), new Pool()];
  throws(() => first.crash(), RangeError);
  match(failure(() => first.look()).message, /after crash threw:/);
  await rejects(second.crashLater(), RangeError);
  match(failure(() => second.look()).message, /after crash(Later)? threw:/);
});

test("an async method may break the invariant until it settles", async () => {
  const pool = new Pool();
  await pool.swap();
  await pool.relay();
  const borrowed = Promise.all([pool.borrow(), pool.borrow()]);
  await null;
  pool.look();
  await borrowed;
  equal(pool.free, 0);
});

test("whatever its name and its helpers, a pending method may call its own instance", async () => {
  const key = Symbol();
  const dip = (pool) => (pool.take(), pool.give());
  class Varied extends Pool {
    async [key]() {
      await null;
      dip(this);
    }
    async "two words"() {
      await new Promise((resolve) => setTimeout(() => resolve(dip(this))));
    }
    chained() {
      return Promise.resolve(this).then(dip);
    }
  }
  for (const name of [key, "two words", "chained"]) {
    const pool = new Varied();
    await pool[name]();
    equal(pool.free, 0);
  }
});

test("what breaks the invariant beside a pending call is reported when that ends", async () => {
  const pool = new Pool();
  const serving = pool.serve(tick());
  await null;
  pool.take();
  match(
    (await rejection(() => serving)).message,
    /First seen broken after: take/,
  );
});

test("an async method reports what a call that threw has left broken", async () => {
  const pool = new Pool();
  throws(() => pool.crash(), RangeError);
  match(
    (await rejection(() => pool.serve(null))).message,
    /after crash threw:/,
  );
});

/** A new class whose constructor, like `dip`, breaks the invariant on its way. */
function stockClass() {
  class Stock {
    static #make(left) {
      return new Stock(left);
    }
    static of(left) {
      return Stock.#make(left);
    }
    #left = 0;
    #spare = this.dip();
    constructor(left) {
      this.add(-5);
      this.add(5 + left);
    }
    get left() {
      return this.#left + (this.#spare ?? 0);
    }
    set left(n) {
      this.#left = n;
    }
    add(n) {
      this.#left += n;
    }
    dip() {
      this.add(-100);
      this.add(100);
    }
    async addLater(n) {
      this.add(await n);
    }
  }
  addInvariant(Stock, (stock) => stock.left >= 0, "%s", "short");
  return Stock;
}

test("addInvariant checks outermost calls, and none that a constructor makes", async () => {
  const Stock = stockClass();
  const stock = Stock.of(1);
  stock.dip();
  deepEqual([stock.constructor, Reflect.ownKeys(stock)], [Stock, []]);
  const error = failure(() => new Stock(1).add(-2));
  match(error.message, /^short[^]*Stock after add:/);
  deepEqual([error.check, error.kind], ["addInvariant", "invariant"]);
  failure(() => Stock.of(1).left = -1);
  match(failure(() => new Stock(-1).dip()).message, /after construction/);
  match(
    (await rejection(() => new Stock(-1).addLater(0))).message,
    /after construction/,
  );

  addInvariant(Stock, (stock) => stock.left < 9);
  failure(() => stock.add(9));
});

test("an async method that a constructor starts may break the invariant until it settles", async () => {
  const define = () =>
    class {
      free = 0;
      constructor(back) {
        this.ready = this.load(back);
      }
      add(n) {
        this.free += n;
      }
      async load(back) {
        await null;
        this.add(-1);
        await null;
        this.add(back);
      }
    };
  const isSound = ({ free }) => free >= 0, Added = define();
  addInvariant(Added, isSound);
  for (const Loader of [Added, classInvariant(isSound)(define())]) {
    await new Loader(1).ready;
    match((await rejection(() => new Loader(0).ready)).message, /after load:/);
  }
});

test("a constructor is found, however deep the stack and whatever its limit", () => {
  const Original = stockClass();
  const deep = (n, run) => n ? [deep(n - 1, run)] : run();
  class Deep extends Original {
    constructor() {
      super(0);
      deep(50, () => (this.add(-1), this.add(1)));
    }
  }
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 0;
  try {
    const stock = new Deep();
    equal(Error.stackTraceLimit, 0);
    failure(() => stock.add(-1));
  } finally {
    Error.stackTraceLimit = stackTraceLimit;
  }
});

test("addInvariant reaches subclasses, and classes that are plain functions", async () => {
  function Counter() {
    this.n = 0;
  }
  Counter.prototype = {
    add(n) {
      this.n += n;
    },
  };
  function Eager() {
    this.n = 0;
    this.add(-1);
    this.add(1);
  }
  Eager.prototype = { add: Counter.prototype.add };
  for (const type of [Counter, Eager]) addInvariant(type, ({ n }) => n >= 0);
  failure(() => new Eager().add(-1));
  class Dipping extends Counter {
    dip(back) {
      this.add(-2);
      this.add(1);
      this.add(back);
    }
  }
  new Dipping().dip(1);
  await null;
  match(failure(() => new Dipping().dip(0)).message, /after dip:/);
});

const GENERATORS = {
  sync: () =>
    class Queue {
      items = [1, 2];
      size = 2;
      look() {}
      @pre((keep) => keep >= 0)
      @post(
        ({ self, old, returned }) => !self.items.length && returned === old,
        {
          old() {
            return this.items.length;
          },
        },
      )
      *drain(keep) {
        let count = 0;
        for (; this.items.length > keep; count++) yield this.items.pop();
        this.look();
        this.size = this.items.length;
        return count;
      }
      *spoil(error) {
        yield this.size = 9;
        if (error) throw error;
      }
    },
  async: () =>
    class Queue {
      items = [1, 2];
      size = 2;
      look() {}
      @pre((keep) => keep >= 0)
      @post(
        ({ self, old, returned }) => !self.items.length && returned === old,
        {
          old() {
            return this.items.length;
          },
        },
      )
      async *drain(keep) {
        let count = 0;
        for (; this.items.length > keep; count++) yield await this.items.pop();
        this.look();
        this.size = this.items.length;
        return count;
      }
      async *spoil(error) {
        yield this.size = await 9;
        if (error) throw error;
      }
    },
};

for (const [kind, define] of Object.entries(GENERATORS)) {
  const all = async (generator, each = () => {}) => {
    const items = [];
    for await (const item of generator) items.push(item), each();
    return items;
  };

  test(`a postcondition waits for the end of a generator: ${kind}`, async () => {
    const Queue = define(), queue = new Queue();
    const draining = queue.drain(0);
    queue.items.push(3);
    deepEqual(await all(draining), [3, 2, 1]);
    queue.items.push(4);
    deepEqual(await draining.next(), { done: true, value: undefined });
    equal(kindOf(() => queue.drain(-1)), "precondition");
    const error = await rejection(() => all(new Queue().drain(1)));
    match(error.message, /postcondition of drain[^]*Returned: 1/);

    for await (const _ of new Queue().drain(0)) break;
    const unstarted = new Queue().drain(0), thrown = new Queue().drain(0);
    deepEqual(await unstarted.return(7), { done: true, value: 7 });
    await rejects(async () => await thrown.throw(new RangeError()), RangeError);
    deepEqual([await all(unstarted), await all(thrown)], [[], []]);
  });

  test(`a generator that ends with the invariant broken is blamed: ${kind}`, async () => {
    const Queue = define();
    addInvariant(Queue, (queue) => queue.size === queue.items.length);
    const queue = new Queue();
    deepEqual(await all(queue.drain(0), () => queue.look()), [2, 1]);
    const steps = new Queue().drain(0);
    await Promise.all([1, 2, 3, 4].map(() => steps.next()));
    match((await rejection(() => all(queue.spoil()))).message, /after spoil:/);
    const cut = await rejection(async () => {
      for await (const _ of new Queue().drain(0)) break;
    });
    match(cut.message, /after drain:/);
    const crashed = new Queue();
    await rejects(all(crashed.spoil(new RangeError())), RangeError);
    match(failure(() => crashed.look()).message, /after spoil threw:/);
  });
}

test("a generator under contract looks and steps like the plain one", async () => {
  for (
    const plain of [
      function* () {
        try {
          yield yield 1;
        } finally {
          yield 2;
        }
      },
      async function* () {
        try {
          yield yield 1;
        } catch {
          yield 2;
        }
      },
    ]
  ) {
    const observe = async (fn, last) => {
      const steps = fn();
      return [
        Object.getPrototypeOf(fn),
        steps instanceof fn,
        String(steps),
        Reflect.ownKeys(steps),
        await steps.next(),
        await steps.next("sent"),
        await steps[last]("last"),
        await steps.return("end"),
        await steps.next(),
      ];
    };
    for (const last of ["next", "return", "throw"]) {
      deepEqual(
        await observe(contract(plain, { ensures: () => true }), last),
        await observe(plain, last),
      );
    }
  }
});

test("an override inherits: preconditions weaken, postconditions add up", async () => {
  const logged = (method) =>
    function (...args) {
      return method.apply(this, args);
    };
  class Base {
    @pre((n) => n > 0)
    @post(({ result, old }) => result !== old, { old: () => 13 })
    echo(n) {
      return n;
    }
    @post(({ result }) => result > 0)
    get size() {
      return 1;
    }
    @post(({ result }) => result > 0)
    async load() {
      return await 1;
    }
    @pre((n) => n > 0)
    static make(_n) {}
  }
  class Weaker extends Base {
    @pre((n) => n === -1)
    @post(({ result, old }) => result !== old, { old: () => 7 })
    echo(n) {
      return n;
    }
    get size() {
      return 0;
    }
    async load() {
      return await 0;
    }
    static make(_n) {}
  }
  class Wrapped extends Base {
    @pre(() => true)
    other() {}
    @logged @pre((n) => n === -1)
    echo(n) {
      return n;
    }
  }
  @classInvariant(() => true)
  class Guarded extends class extends Weaker {} {
    echo(n) {
      return n;
    }
  }
  for (const each of [new Guarded(), new Weaker(), new Wrapped()]) {
    deepEqual([each.echo(1), each.echo(-1)], [1, -1]);
    equal(kindOf(() => each.echo(0)), "precondition");
    equal(kindOf(() => each.echo(13)), "postcondition");
  }
  failure(() => new Guarded().echo(7));
  failure(() => new Weaker().size);
  failure(() => Weaker.make(0));
  await rejection(() => new Weaker().load());
  equal(new Base().echo(7), 7);
  failure(() => new Base().echo(-1));
});

test("a condition that cannot be judged never passes", () => {
  for (
    const condition of [
      () => Promise.resolve(true),
      () => ({ then() {} }),
      () => {},
      function* () {},
    ]
  ) {
    class Methods {
      @pre(condition)
      before() {}
      @post(condition)
      after() {}
    }
    failure(() => new Methods().before());
    failure(() => new Methods().after());
    failure(() => new (@classInvariant(condition) class {})());
    failure(contract(() => {}, { requires: condition }));
    failure(() => requires(condition));
  }
  for (
    const write of [
      () => contract(() => {}, { requires: false }),
      () => contract(() => {}, { ensure: () => false }),
      () => contract(() => {}, () => false),
      () => pre(undefined),
      () => post(false),
      () => classInvariant(null),
      () => addInvariant(class {}, true),
      () => addInvariant({}, () => true),
      () => addInvariant(() => {}, () => true),
    ]
  ) throws(write, /^TypeError: Cannot apply/);
});

test("an argument is redacted by its parameter's name, wherever that stands", async () => {
  const secret = ["hunter", 2].join("");
  const no = () => false;
  class Base {
    @pre(no) @post(() => true)
    login(_user, _tries, _password) {}
    @pre(() => true) @post(no)
    renew(_user, _tries, _password) {}
  }
  @classInvariant(() => true)
  class Renamed extends Base {
    login(_a, _b, _c) {}
  }
  const functions = [
    "(user, tries = Math.max(1, 3), password) => {}",
    "function (user = ')', tries = /[)]/, password) {}",
    "function (user /* ) */, { tries } = {}, password) {}",
    "(user = `)${1}`, tries = () => {}, password) => {}",
    "({ [String(1)](user, tries, password) {} })[1]",
  ].map((source) =>
    contract(contract((0, eval)(`(${source})`), {}), { requires: no })
  );
  const single = contract((0, eval)("password => String(1)"), { requires: no });
  await configured({ redact: /password/ }, () => {
    for (
      const run of [
        ...functions,
        (...args) => single(args[2]),
        (...args) => new Base().login(...args),
        (...args) => new Base().renew(...args),
        (...args) => new Renamed().login(...args),
      ]
    ) {
      const error = failure(() => run("ada", 1, secret));
      doesNotMatch(error.stack + JSON.stringify(error), /hunter/);
    }
    match(
      failure(() => contract((_name) => {}, { requires: no })("ada")).message,
      /ada/,
    );
  });
});
