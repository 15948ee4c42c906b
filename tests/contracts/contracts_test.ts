import {
  deepEqual,
  doesNotMatch,
  equal,
  match,
  ok,
  rejects,
  throws,
} from "../support/assert.ts";
import {
  addInvariant,
  classInvariant,
  contract,
  ensures,
  invariant,
  post,
  pre,
  requires,
} from "../../debug.ts";
import { join } from "node:path";
import * as release from "../../release.ts";
import { failure, rejection, words } from "../support/failure.ts";
import { withProcesses } from "../support/needs.ts";
import {
  DEBUG_MAP,
  deno,
  fails,
  folder,
  RELEASE_MAP,
  ROOT,
  ROOT_URL,
  runSource,
  succeeds,
} from "../support/process.ts";

const blame = (error) => [error.kind, error.blame];

Deno.test("a violation says its kind and who is to blame", () => {
  deepEqual(blame(failure(() => requires(false))), ["precondition", "caller"]);
  deepEqual(blame(failure(() => ensures(false))), [
    "postcondition",
    "function",
  ]);
  equal(
    words(failure(() => invariant(() => 0, "m"))),
    "m\n  Broken invariant: the function is to blame",
  );
});

Deno.test("contract checks both sides, with old and this", () => {
  const counter = {
    n: 1,
    add: contract(function add(k) {
      return this.n += k === 3 ? 0 : k;
    }, {
      requires: (k) => k > 0,
      old() {
        return this.n;
      },
      ensures({ result, args, old, self }) {
        return result === old + args[0] && self === this;
      },
    }),
  };
  deepEqual([counter.add(2), counter.add.name, counter.add.length], [
    3,
    "add",
    1,
  ]);
  function caller() {
    counter.add(-1);
  }
  const error = failure(caller);
  equal(
    words(error),
    "Broken precondition of add: the caller is to blame\n  Condition: (k)=>k > 0\n  Arguments: [-1]",
  );
  equal(error.location.function, "caller");
  match(
    failure(() => counter.add(3)).message,
    /postcondition of add[^]*Result: 3\n {2}Old: 3/,
  );
});

Deno.test("an async function rejects, and is checked when it resolves", async () => {
  const load = contract(
    async (n) => await (n === 5 ? Promise.reject(new RangeError()) : n - 1),
    {
      requires: (n) => n >= 0,
      ensures: ({ result }) => result >= 0,
    },
  );
  equal(await load(1), 0);
  await rejects(load(-1), { kind: "precondition" });
  match(
    (await rejection(async () => await load(0))).location.file,
    /contracts_test/,
  );
  await rejects(load(5), RangeError);
  failure(contract(() => 1, { requires: () => Promise.resolve(false) }));
});

@classInvariant((a) => a.isSound() && a.balance >= 0, "overdrawn")
class Account {
  static open(n) {
    return new Account(n);
  }
  #balance;
  constructor(balance) {
    this.#balance = -1;
    this.add(balance + 1);
  }
  get balance() {
    return this.#balance;
  }
  set balance(n) {
    this.#balance = n;
  }
  isSound() {
    return Number.isFinite(this.#balance);
  }
  add(n) {
    this.#balance += n;
  }
  @pre((n) => n > 0)
  @post(({ result, old, args }) => result === old - args[0], {
    old() {
      return this.balance;
    },
  })
  withdraw(n) {
    return this.#balance -= n === 7 ? 1 : n;
  }
  dip() {
    this.add(-100);
    this.add(100);
  }
  async slowDip(back) {
    this.add(-100);
    await null;
    this.add(back);
  }
  crash() {
    this.add(-100);
    throw new RangeError();
  }
}

Deno.test("decorators check methods, construction and outermost calls", async () => {
  const account = Account.open(10);
  ok(
    account instanceof Account && account.constructor === Account &&
      Account.name === "Account",
  );
  equal(account.withdraw(1), 9);
  account.dip();
  await account.slowDip(100);
  equal(failure(() => account.withdraw(0)).kind, "precondition");
  equal(failure(() => account.withdraw(7)).kind, "postcondition");
  match(
    failure(() => account.withdraw(50)).message,
    /^overdrawn[^]*Account after withdraw[^]*balance: -42/,
  );
  match(failure(() => new Account(-1)).location.file, /contracts_test/);
  failure(() => new Account(1).balance = -1);
  new Account(0).dip();
  equal((await rejection(() => new Account(1).slowDip(0))).kind, "invariant");
  throws(() => new Account(1).crash(), RangeError);
});

Deno.test("subclasses inherit the invariant and can add their own", () => {
  class Plain extends Account {
    #sound = true;
    isSound() {
      return this.#sound;
    }
    rot() {
      this.#sound = false;
    }
    dipTwice() {
      this.add(-100);
      super.dip();
      this.add(100);
    }
  }
  new Plain(1).dipTwice();
  failure(() => new Plain(1).rot());
  failure(() => new (class extends Account {})(-1));

  @classInvariant((s) => s.rate > 0)
  @classInvariant((s) => s.rate < 9)
  class Savings extends Account {
    constructor(balance, rate) {
      super(-5);
      this.add(5 + balance);
      this.rate = rate;
    }
  }
  const savings = new Savings(1, 1);
  for (const args of [[-1, 1], [1, 0], [1, 9]]) {
    failure(() => new Savings(...args));
  }
  savings.rate = 0;
  failure(() => savings.add(1));
});

Deno.test("methods inherited from a plain parent are checked, and the parent is not changed", () => {
  const { add } = Set.prototype;
  @classInvariant((s) => s.size < 2)
  class Single extends Set {}
  failure(() => new Single([1]).add(2));
  equal(Set.prototype.add, add);
});

Deno.test("in release nothing is wrapped and no condition is called", () => {
  const called = () => {
    throw new Error("called");
  };
  const fn = () => 1;
  equal(
    release.contract(fn, { requires: called, ensures: called, old: called }),
    fn,
  );
  const seen = [];
  const note = (value) => void seen.push(value);
  @note @release.classInvariant(called) @note
  class Quiet {
    @note @release.pre(called) @release.post(called) @note
    method() {
      return 1;
    }
  }
  deepEqual(seen, [
    Quiet.prototype.method,
    Quiet.prototype.method,
    Quiet,
    Quiet,
  ]);
  equal(new Quiet().method(), 1);
});

Deno.test("a class with static private members keeps them, and its calls are checked", () => {
  @classInvariant((t) => t.left >= 0)
  class Ticket {
    static #issued = 0;
    left = 0;
    constructor() {
      this.id = ++Ticket.#issued;
      this.use(1);
      this.use(-2);
    }
    use(n) {
      this.left -= n;
    }
  }
  const ticket = new Ticket();
  ticket.use(1);
  equal(ticket.id, 1);
  failure(() => ticket.use(1));
});

Deno.test("under stacked decorators a report points at the caller", () => {
  for (const amount of [0, 7, 50]) {
    match(
      failure(() => new Account(10).withdraw(amount)).location.file,
      /contracts_test/,
    );
  }
});

withProcesses.test("a violation that the caller's own promise cannot carry ends the program", async () => {
  await fails(
    runSource(`import { contract } from "@falsework/assert";
      await contract(() => Promise.resolve(-1), { ensures: ({ result }) => result > 0 })();`),
    /Broken postcondition[^]*Result: -1/,
  );
});

withProcesses.test("a condition that could not fail does not compile", async () => {
  for (const map of [DEBUG_MAP, RELEASE_MAP]) {
    await succeeds(deno(["check", map, "tests/contracts/types.ts"]));
  }
});

Deno.test("an inherited contract's report points at the caller", async () => {
  class Base {
    @post(() => false)
    now() {}
    @post(() => false)
    async later() {}
  }
  @classInvariant(() => true)
  class Child extends Base {
    now() {}
    async later() {}
  }
  match(failure(() => new Child().now()).location.file, /contracts_test/);
  match(
    (await rejection(async () => await new Child().later())).location.file,
    /contracts_test/,
  );
});

Deno.test("an async method's broken invariant points at the caller", async () => {
  const error = await rejection(async () => await new Account(1).slowDip(0));
  match(error.location.file, /contracts_test/);
});

Deno.test("a generator's violation points at the code that ended it", async () => {
  class Feed {
    isSound = true;
    @post(() => false)
    *wrong() {}
    @post(() => false)
    async *wrongLater() {}
    *spoil() {
      yield this.isSound = false;
    }
  }
  addInvariant(Feed, (feed) => feed.isSound);
  for (
    const error of [
      failure(() => [...new Feed().wrong()]),
      failure(() => [...new Feed().spoil()]),
      await rejection(async () => await new Feed().wrongLater().next()),
    ]
  ) match(error.location.file, /contracts_test/);
});

const PLAIN_CLASS = `import { addInvariant } from "@falsework/assert";
class Pool {
  #free = 0;
  take() { this.#free--; }
  static { addInvariant(this, (pool) => pool.#free >= 0, "PLANTED"); }
}
const pool = new Pool();
pool.take();
console.log("unchecked");`;

withProcesses.test("addInvariant in plain JavaScript points at the caller, and leaves nothing in a release", async () => {
  using temp = folder({
    "deno.json": { imports: { "@falsework/assert": `${ROOT_URL}mod.ts` } },
    "main.js": PLAIN_CLASS,
  });
  const falsework = (...args) =>
    deno(["run", "-A", join(ROOT, "cli.ts"), ...args], { cwd: temp.dir });
  const { err } = await fails(falsework("run", "main.js"), /Pool after take/);
  doesNotMatch(err, /main\.js:5/);
  await succeeds(falsework("bundle", "--outdir", "out", "main.js"));
  doesNotMatch(
    Deno.readTextFileSync(temp.path("out/main.js")),
    /PLANTED|addInvariant/,
  );
  await succeeds(falsework("verify", "out/main.js"));
  equal(
    (await succeeds(deno(["run", temp.path("out/main.js")]))).out,
    "unchecked\n",
  );
});

withProcesses.test("on an engine that cannot search its stack, an instance is watched from its next turn", async () => {
  await fails(
    runSource(`import { addInvariant } from "@falsework/assert";
      Reflect.deleteProperty(Error, "captureStackTrace");
      class Pool { free = 0; constructor() { this.add(-1); this.add(1); } add(n) { this.free += n; } }
      addInvariant(Pool, (pool) => pool.free >= 0);
      const pool = new Pool();
      await null;
      pool.add(-2);`),
    /Pool after add[^]*free: -2/,
  );
});

Deno.test("the constructor of another class of the same name hides no violation", () => {
  class Stock {
    left = 0;
    take() {
      this.left--;
    }
  }
  addInvariant(Stock, (stock) => stock.left >= 0);
  const stock = new Stock();
  const Namesake = class Stock {
    error = failure(() => stock.take());
  };
  equal(new Namesake().error.kind, "invariant");
});
