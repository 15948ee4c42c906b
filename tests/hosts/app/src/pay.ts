import { assert } from "@falsework/assert";

export function charge(
  order: { total: number },
  fee: number,
  user: { limit: number },
): string {
  assert(order.total + fee <= user.limit, "order is over budget");
  return "charged";
}
