/** The comment that opens `mod` and `log`, by which a copy is known at any address. */
export const ENTRY_MARK = "// @falsework-entry";

/** The string in `debug` that no tool drops. In two parts, since this file may be bundled too. */
export const TIER_MARK: string = ["falsework", "debug-tier"].join(":");
