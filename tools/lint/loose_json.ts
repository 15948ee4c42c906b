// Deno's configs may have comments, single quotes, bare keys and missing
// commas. JSON parsers refuse the last three.

const COMMENT = /\/\/.*|\/\*[^]*?\*\//;
const STRING = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/;
const BRACKET_OR_WORD = /[{}[\]]|[^\s{}[\]:,"'/]+/;
const TOKEN = new RegExp(
  [COMMENT, STRING, BRACKET_OR_WORD].map(({ source }) => source).join("|"),
  "g",
);

/** The text that a token stands for, quoted or not. */
function textOf(token: string): string {
  if (!/^["']/.test(token)) return token;
  const escaped = token.slice(1, -1).replace(/\\.|"/g, (part) => {
    if (part === '"') return '\\"';
    return part === "\\'" ? "'" : part;
  });
  return JSON.parse(`"${escaped}"`);
}

/** The value in a config's text; nothing if it is cut short or garbled. */
export function parseLooseJson(text: string): unknown {
  // Commas and colons are no tokens: the order of the rest says as much.
  const tokens = (text.match(TOKEN) ?? []).filter((token) => token[0] !== "/");
  let at = 0;
  function itemsUntil<T>(end: string, read: () => T): T[] {
    const items: T[] = [];
    while (tokens[at] !== end) items.push(read());
    at++;
    return items;
  }
  function next(): string {
    if (at >= tokens.length) throw new SyntaxError("The text ends early");
    return tokens[at++];
  }
  function value(): unknown {
    const token = next();
    if (token === "[") return itemsUntil("]", value);
    if (token === "{") {
      return Object.fromEntries(
        itemsUntil("}", () => [textOf(next()), value()]),
      );
    }
    return /^["']/.test(token) ? textOf(token) : JSON.parse(token);
  }
  try {
    return value();
  } catch {
    return undefined;
  }
}
