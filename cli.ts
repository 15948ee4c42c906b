/**
 * The `falsework` command.
 *
 * @module
 */

import { main } from "./tools/cli/main.ts";

if (import.meta.main) Deno.exit(await main(Deno.args));
