/**
 * Gives a program on Node or Bun the debug build, explained:
 * `node --import @falsework/assert/register`, or `bun --preload` with that name.
 *
 * @module
 */

// First, since a Node that is too old may not load the rest.
import "./runners/version.ts";
import { announceSetUp } from "./options.ts";
import { joinAudit } from "./runners/audit.ts";
import { registerInBun } from "./runners/bun.ts";
import { registerInNode } from "./runners/node.ts";

announceSetUp();
if ("Bun" in globalThis) registerInBun();
else registerInNode();
joinAudit();
