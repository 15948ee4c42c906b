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
