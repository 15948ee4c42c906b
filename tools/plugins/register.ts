/**
 * Gives a program on Node or Bun the debug build, explained:
 * `node --import @falsework/assert/register`, or `bun --preload` with that name.
 *
 * @module
 */

// First, since a Node that is too old may not load the rest.
import "./runners/version.ts";
import process from "node:process";
import { joinAudit } from "./runners/audit.ts";
import { registerInBun } from "./runners/bun.ts";
import { registerInNode } from "./runners/node.ts";

// For what no hook reaches, such as a child process or a Worker with flags of its own.
process.env["FALSEWORK_BUILD"] = "debug";
if ("Bun" in globalThis) registerInBun();
else registerInNode();
joinAudit();
