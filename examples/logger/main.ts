// A logger whose folder depends on the OS, and whose style on the mode:
//
//   deno run -A cli.ts run --channels io examples/logger/main.ts
//   deno run -A cli.ts run --release --log info --target x86_64-pc-windows-msvc examples/logger/main.ts

import * as log from "@falsework/assert/log";
import { LOG_FOLDER } from "./folder.ts";
import { STYLE } from "./style.ts";

function start(): void {
  log.info("logs belong in %s", LOG_FOLDER);
  log.channel("io").debug(() => `opened at ${performance.now()} ms`);
}

log.configure(STYLE);
start();
