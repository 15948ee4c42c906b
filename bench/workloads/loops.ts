// One loop, a sum over array items in scattered order, with each kind of check
// before the read. It is written out each time, since a check that came in as
// a callback would be timed with the call.

import {
  assert,
  assertEquals,
  assertExists,
  assertLess,
  assertThat,
  contract,
} from "@falsework/assert";

export function unchecked(items: number[], order: number[]): number {
  let total = 0;
  for (let n = 0; n < order.length; n++) {
    const i = order[n];
    total += items[i];
  }
  return total;
}

export function oneAssert(items: number[], order: number[]): number {
  let total = 0;
  for (let n = 0; n < order.length; n++) {
    const i = order[n];
    assert(i >= 0 && i < items.length);
    total += items[i];
  }
  return total;
}

export function oneByHand(items: number[], order: number[]): number {
  let total = 0;
  for (let n = 0; n < order.length; n++) {
    const i = order[n];
    if (!(i >= 0 && i < items.length)) throw new Error("failed");
    total += items[i];
  }
  return total;
}

export function cheapChecks(items: number[], order: number[]): number {
  let total = 0;
  for (let n = 0; n < order.length; n++) {
    const i = order[n];
    assert(i >= 0);
    assertLess(i, items.length);
    total += items[i];
  }
  return total;
}

export function namedChecks(items: number[], order: number[]): number {
  let total = 0;
  for (let n = 0; n < order.length; n++) {
    const i = order[n];
    assertLess(i, items.length);
    assertExists(items[i]);
    assertEquals(order[n], i);
    total += items[i];
  }
  return total;
}

export function chain(items: number[], order: number[]): number {
  let total = 0;
  for (let n = 0; n < order.length; n++) {
    const i = order[n];
    assertThat(i).isInteger().isGreaterThanOrEqualTo(0).isLessThan(
      items.length,
    );
    total += items[i];
  }
  return total;
}

export function templateMessage(items: number[], order: number[]): number {
  let total = 0;
  for (let n = 0; n < order.length; n++) {
    const i = order[n];
    assert(i >= 0, `index ${i} of ${items.length}`);
    total += items[i];
  }
  return total;
}

export function costlyArgument(items: number[], order: number[]): number {
  let total = 0;
  for (let n = 0; n < order.length; n++) {
    const i = order[n];
    assert(items.slice(i, i + 32).every((item) => item >= 0));
    total += items[i];
  }
  return total;
}

const at = contract((items: number[], i: number): number => items[i], {
  requires: (items, i) => i >= 0 && i < items.length,
  ensures: ({ result }) => result >= 0,
});

export function contracted(items: number[], order: number[]): number {
  let total = 0;
  for (let n = 0; n < order.length; n++) {
    const i = order[n];
    total += at(items, i);
  }
  return total;
}
