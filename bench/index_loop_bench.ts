import {
  chain,
  flatChecks,
  ITEMS,
  noChecks,
  underContract,
} from "./support/loops.ts";

for (
  const [name, loop] of Object.entries({
    noChecks,
    flatChecks,
    chain,
    underContract,
  })
) {
  Deno.bench(
    name,
    { group: "index loop", baseline: loop === noChecks },
    () => void loop(ITEMS),
  );
}
