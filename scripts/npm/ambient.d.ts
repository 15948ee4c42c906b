// What the declarations take from a consumer's `lib`, with a stand-in for one that lacks it.

type Global<Name extends string, Otherwise> = typeof globalThis extends
  Record<Name, { prototype: infer Instance }> ? Instance : Otherwise;

export type URL = Global<"URL", { href: string; searchParams: unknown }>;
export type Headers = Global<"Headers", {
  get(name: string): string | null;
  append(name: string, value: string): void;
}>;
export type Request = Global<"Request", { method: string; bodyUsed: boolean }>;
export type Response = Global<"Response", {
  status: number;
  bodyUsed: boolean;
}>;
export type ErrorOptions = { cause?: unknown };

// @ts-ignore Before TypeScript 5.4 the name is unknown, and so matches anything.
type Unfixed<T> = [NoInfer<1>] extends [2] ? Deferred<T> : NoInfer<T>;
type Deferred<T> = [T][T extends unknown ? 0 : never];
export type { Unfixed as NoInfer };
