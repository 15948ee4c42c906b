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
  /** Whether the call itself never throws: it installs a contract, or leaves the result to the audit. */
  failsLater?: boolean;
}
