// The options object, `{ message, cause, secret }`, that a check accepts in place of a message.

import { keyOf, type Node, unwrap } from "./syntax.ts";

/** Whether an object literal may have a key that is not one of those options. */
export function hasOtherKeys(given: Node): boolean {
  const node = unwrap(given);
  return node.type === "ObjectExpression" &&
    node.properties.some((property) =>
      !/^(message|cause|secret)$/.test(keyOf(property) ?? "")
    );
}

/** What an object literal has under a key. */
export function optionOf(given: Node, key: string): Node | undefined {
  const node = unwrap(given);
  const property = node.type === "ObjectExpression" &&
    node.properties.findLast((property) => keyOf(property) === key);
  return property && property.type === "Property" ? property.value : undefined;
}
