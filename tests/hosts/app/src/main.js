import * as log from "@falsework/assert/log";
import { hasTag } from "@falsework/assert/tags";
import { assert } from "./checks.js";

export function charge(total, limit) {
  log.debug("a debug line");
  log.warn("a warning line");
  assert(total <= limit, "order is over budget");
  return hasTag("pro") ? "charged pro" : "charged free";
}

console.log(charge(105, 100));
