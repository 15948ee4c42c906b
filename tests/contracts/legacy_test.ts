import { deepEqual, ok } from "../support/assert.ts";
import { strip } from "../../transform.ts";
import { withProcesses } from "../support/needs.ts";
import { deno, folder, ROOT_URL, succeeds } from "../support/process.ts";

const PROGRAM = `
import "npm:reflect-metadata@^0.2.2";
import { classInvariant, post, pre } from "@falsework/assert";

const Route: MethodDecorator = (_home, _key, { value }) => Reflect.defineMetadata("path", "/", value!);
const Service: ClassDecorator = (type) => Reflect.defineMetadata("scope", "app", type);

@classInvariant((stock: Stock) => stock.left >= 0)
@Service
class Stock {
  left = 5;
  @pre((n: number) => n > 0)
  @post(({ result, old, args }) => result === old - args[0], { old() { return this.left; } })
  @Route
  take(n: number): number { return this.left -= n; }
  @pre(function (this: Stock, n) { return n > this.left; })
  @post(({ result }) => result !== 3)
  get size(): number { return this.left; }
  set size(n: number) { this.left = n; }
  @pre((n: number) => n >= 0)
  static of(n: number): Stock { return Object.assign(new Stock(), { left: n }); }
}
class Lenient extends Stock {
  @pre((n: number) => n === 0)
  override take(n: number): number { return n === 2 ? 0 : this.left -= n; }
}
class Other extends Stock {
  override take(_n: number): number { return 0; }
  @pre(() => true) other(): void {}
}
const calls = [
  () => new Stock().take(1), () => new Stock().take(0), () => new Stock().take(9),
  () => new Stock().size = 1, () => Stock.of(3).size, () => Stock.of(-1).left,
  () => new Lenient().take(0), () => new Lenient().take(1), () => new Lenient().take(2),
  () => new Other().take(1),
  () => Reflect.getMetadata("path", Stock.prototype.take) + Reflect.getMetadata("scope", Stock),
];
console.log(JSON.stringify(calls.map((call) => {
  try { return call(); } catch (error) { return (error as { kind: string }).kind; }
})));`;

const [PRE, POST] = ["precondition", "postcondition"];
const CHECKED = [4, PRE, "invariant", PRE, POST, PRE, 5, 4, POST, POST, "/app"];
const UNCHECKED = [4, 5, -4, 1, 3, -1, 5, 4, 0, 0, "/app"];

withProcesses.test("legacy decorators type-check and run in every build", async () => {
  const from = (entry) =>
    PROGRAM.replace("@falsework/assert", ROOT_URL + entry);
  const builds = {
    "debug.ts": [from("debug.ts"), CHECKED],
    "always.ts": [from("always.ts"), CHECKED],
    "release.ts": [from("release.ts"), UNCHECKED],
    "stripped.ts": [strip(PROGRAM, { filename: "main.ts" }).code, UNCHECKED],
  };
  ok(!/@pre|@post|@classInvariant/.test(builds["stripped.ts"][0]));
  using temp = folder({
    "deno.json": {
      compilerOptions: {
        experimentalDecorators: true,
        emitDecoratorMetadata: true,
      },
    },
    "main.ts": Object.keys(builds).map((name) => `import "./${name}";`).join(
      "\n",
    ),
    ...Object.fromEntries(
      Object.entries(builds).map(([name, [source]]) => [name, source]),
    ),
  });
  const { out } = await succeeds(
    deno(["run", "--check", "main.ts"], { cwd: temp.dir }),
  );
  deepEqual(
    out.trim().split("\n").map((line) => JSON.parse(line)),
    Object.values(builds).map(([, results]) => results),
  );
});
