export { assert } from "@falsework/assert";
