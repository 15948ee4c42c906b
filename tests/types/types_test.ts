import { DEBUG_MAP, deno, RELEASE_MAP, succeeds } from "../support/process.ts";

for (
  const [build, map] of Object.entries({
    debug: DEBUG_MAP,
    release: RELEASE_MAP,
  })
) {
  Deno.test(`checks narrow, and wrong steps do not compile, in ${build}`, async () => {
    await succeeds(deno(["check", map, "tests/types/narrowing.ts"]));
  });
}
