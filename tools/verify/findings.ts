/** Something that keeps an output from being called clean. */
export interface Finding {
  /** As it is printed, starting with the place. */
  text: string;
  isSure: boolean;
}

/** A finding that is beyond doubt. */
export function found(text: string): Finding {
  return { text, isSure: true };
}

/** A finding that leaves the verdict open. */
export function unsure(text: string): Finding {
  return { text, isSure: false };
}
