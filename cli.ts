/**
 * The `falsework` command.
 *
 * @module
 */

import { main } from "./tools/cli/main.ts";

if (import.meta.main) Deno.exitCode = await main(Deno.args);
