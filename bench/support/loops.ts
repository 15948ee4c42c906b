// The same sum with and without checks. Each loop is its own function, so that
// it is optimised on its own feedback.

import { assert, assertLess, assertThat, contract } from "@falsework/assert";

export const ITEMS: number[] = Array.from({ length: 10_000 }, (_, i) => i % 97);
// Indices that the compiler cannot prove to be in bounds.
export const ORDER: number[] = ITEMS.map((_, i) => i * 7919 % ITEMS.length);

export type Loop = (items: number[], order?: number[]) => number;

export const noChecks: Loop = (items, order = ORDER) => {
  let sum = 0;
  for (let n = 0; n < order.length; n++) sum += items[order[n]];
  return sum;
};

export const flatChecks: Loop = (items, order = ORDER) => {
  let sum = 0;
  for (let n = 0; n < order.length; n++) {
    const i = order[n];
    assert(i >= 0);
    assertLess(i, items.length);
    sum += items[i];
  }
  return sum;
};

export const chain: Loop = (items, order = ORDER) => {
  let sum = 0;
  for (let n = 0; n < order.length; n++) {
    const i = order[n];
    assertThat(i).isInteger().isGreaterThanOrEqualTo(0).isLessThan(
      items.length,
    );
    sum += items[i];
  }
  return sum;
};

const at = contract((items: number[], i: number) => items[i], {
  requires: (items, i) => i >= 0 && i < items.length,
  ensures: ({ result }) => result >= 0,
});

export const underContract: Loop = (items, order = ORDER) => {
  let sum = 0;
  for (let n = 0; n < order.length; n++) sum += at(items, order[n]);
  return sum;
};
