/** The comment that opens `mod` and `log`, by which a copy is known at any address. */
export const ENTRY_MARK = "// @falsework-entry";
