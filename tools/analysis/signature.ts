/** What the tools know about a public function. */
export interface Signature {
  /** `either` waits only when it is given a function; `identity` returns its first argument. */
  kind:
    | "check"
    | "async"
    | "either"
    | "identity"
    | "chain"
    | "decorator"
    | "never"
    | "must";
  /** The position of its message, or -1. */
  messageAt: number;
  /** Whether a debug build gives a result that release does not. */
  hasResult?: boolean;
  /** Whether it only sets a contract up, so that the call to fail is a later one. */
  failsLater?: boolean;
}
