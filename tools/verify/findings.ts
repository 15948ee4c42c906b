/** Something that `verify` says of an output. */
export interface Finding {
  /** As it is printed. */
  text: string;
  /** An "external" is only named. The others keep the output from being called clean. */
  kind: "found" | "unsure" | "external";
}

/** A finding that is beyond doubt. */
export function found(text: string): Finding {
  return { text, kind: "found" };
}

/** A finding that leaves the verdict open. */
export function unsure(text: string): Finding {
  return { text, kind: "unsure" };
}
