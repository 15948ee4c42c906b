import { DEBUG } from "@falsework/assert";
import { compare } from "./support/interleave.ts";
import { chain, flatChecks, noChecks, underContract } from "./support/loops.ts";

console.log(DEBUG ? "debug" : "release");
compare({ noChecks, flatChecks, chain, underContract });
