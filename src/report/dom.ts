// A DOM is known by its interface, since a page, a frame and jsdom each have their own classes.

/** What a report reads of a DOM node. */
export interface DomNode {
  nodeName: string;
  localName?: string;
  nodeValue?: string | null;
  attributes?: Iterable<{ name: string; value: string }>;
}

/** Whether `value` is a node of any DOM. */
export function isDomNode(value: object): value is DomNode {
  return "nodeType" in value && "nodeName" in value && "cloneNode" in value &&
    typeof value.cloneNode === "function" && typeof value.nodeName === "string";
}

/** The names and values of an element's attributes. Other nodes have none. */
export function attributesOf(node: DomNode): [string, string][] {
  return Array.from(node.attributes ?? [], ({ name, value }) => [name, value]);
}
