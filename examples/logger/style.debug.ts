import type { LogOptions } from "@falsework/assert/log";

export const STYLE: LogOptions = { caller: true };
