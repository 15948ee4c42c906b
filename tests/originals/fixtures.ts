// What the calls in scripts/generate/originals/ may name.

export { inspect } from "node:util";

export const list: number[] = [1, 2];
export const map: Map<string, number> = new Map([["a", 1]]);
export const start: Date = new Date(0);
export const end: Date = new Date(1000);
export const error: Error = new RangeError("too far");
export const wrapper: Error = new Error("outer", { cause: error });

// The test makes these in the folder where the calls run.
export const file: string = "dir/file";
export const dir: string = "dir";
export const link: string = "link";

export class Box {
  readonly #identity = Symbol();
  constructor(readonly size: number) {}
  identity(): symbol {
    return this.#identity;
  }
}

export function isOdd(n: number): boolean {
  return n % 2 === 1;
}

export function throwing(): void {
  throw error;
}

export function rejecting(): Promise<void> {
  return Promise.reject(error);
}

export function result<T>(
  data: T,
  error?: Error,
): { data: T; error: Error | undefined } {
  return { data, error };
}

export function reply(status: number): Response {
  return new Response(`status ${status}`, { status });
}

export function hours(count: number): Temporal.Duration {
  return Temporal.Duration.from({ hours: count });
}

export function now(zone: string): Temporal.ZonedDateTime {
  return Temporal.Now.zonedDateTimeISO(zone);
}
