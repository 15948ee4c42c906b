import * as always from "../../always.ts";
import {
  assertEquals,
  assertIsError,
  assertObjectMatch,
  assertRejects,
  assertThat,
  assertThrows,
} from "../../mod.ts";
import { equal } from "../../equal.ts";
import { rule } from "../../rule.ts";

declare function run(): Promise<void>;
declare class Coded extends Error {
  code: string;
}

export async function errors(caught: unknown, other: unknown): Promise<void> {
  assertThrows(run, /timeout/, "why");
  assertThrows(run, { code: "ENOENT", message: rule.string() });
  assertThrows(run, new Error("other"));
  assertThrows(run, (error) => error.code === "A");
  assertThrows(run, (error: Coded) => error.code === "A");
  assertThrows(run, Coded, (error) => error.code === "A");
  // @ts-expect-error the class types the parameter
  assertThrows(run, RangeError, (error) => error.code === "A");
  // @ts-expect-error a number says nothing of an error
  assertThrows(run, 5);
  // @ts-expect-error a release build gives undefined
  assertThrows(run, Coded).code;
  await assertRejects(run, Coded, { code: "A" });

  always.assertThrows(run, Coded).code satisfies string;
  always.assertThrows(run, Coded, { code: "A" }).code satisfies string;
  (await always.assertRejects(run, Coded, /a/)).code satisfies string;

  assertIsError(caught, { code: "A" }, "why");
  caught.message satisfies string;
  assertIsError(other, Coded, (error) => error.code === "A");
  other.code satisfies string;

  assertThat(run).throws(/a/, "why").throws(
    Coded,
    (error) => error.code === "A",
  );
  await assertThat(run).rejects({ code: "A" });
  assertThat<unknown>(1).isError(/a/).hasMessage("a");
}

export function options(): void {
  assertEquals([0.1], [0.2], {
    tolerance: 1,
    ignore: ["id", /At$/],
    message: "why",
  });
  assertObjectMatch({ id: 1 }, { id: rule.number() }, { tolerance: 1 });
  assertThat([1]).isEqualTo([1], { tolerance: 1 }).matchesObject([1], {
    ignore: [],
  });
  equal(1, 2, { tolerance: 1 }) satisfies boolean;
  [1].some(equal);
  // @ts-expect-error misspelt
  assertEquals(1, 1, { tolerence: 1 });
  // @ts-expect-error this step has no such option
  assertThat([1]).contains(1, { tolerance: 1 });
}
