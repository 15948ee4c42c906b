// What one module takes from others and passes on, read from its text alone.
// The stripper looks for the calls that it can remove; this lists every use, of any form.

import { findReferences } from "../analysis/scope.ts";
import {
  type CallExpression,
  callOf,
  eachChild,
  isFunction,
  keyOf,
  memberOf,
  nameOf,
  type Node,
  type Path,
  type Program,
  type Range,
  stringOf,
  wrapped,
} from "../analysis/syntax.ts";
import { type Marked, markedIn } from "./marks.ts";

/** A value from another module, or a marked function of this one. */
export interface Link {
  /** Nothing, if it is computed or the function is in this module. */
  specifier?: string | undefined;
  marked?: Marked | undefined;
  /** The members that are read from it, in order. */
  names: string[];
  /** Whether it is the result of calling `createRequire`. */
  isRequire?: boolean;
}

/** A module's links. */
export interface Links {
  uses: { link: Link; at: number; isCall: boolean }[];
  exports: Map<string, Link>;
  stars: Link[];
  /** Every module that it names, and where. */
  specifiers: Map<string, number>;
  /** The files that it names by `new URL`, as a Worker's is. */
  assets: string[];
  /** The marks that stand in no function declaration, as a minifier may leave them. */
  loose: Marked[];
}

/** Stripping leaves a call of these where the result is stored. Only a use of that result costs anything. */
const MAKERS = ["assertThat", "channel"];
const TYPE_KEYS = ["exprName", "typeName"];

function member(link: Link, name: string): Link {
  return { ...link, names: [...link.names, name] };
}

/** Whether a link is Node's `createRequire`, or a function that it made. */
function makesRequire({ specifier, names }: Link): boolean {
  return (specifier === "node:module" || specifier === "module") &&
    names.at(-1) === "createRequire";
}

class Reader {
  links: Links;
  #waiting = new Map<Node, Link>();
  /** For each `var`, all those of its function by name. */
  #vars = new Map<Node, Map<string, Node[]>>();
  /** A marked function may name itself. */
  #bodies = new Map<Link, Range>();
  #loaders = new Set(["import", "require", "__require"]);

  constructor(program: Program, source: string) {
    this.links = {
      uses: [],
      exports: new Map(),
      stars: [],
      specifiers: new Map(),
      assets: [],
      loose: markedIn(source),
    };
    for (const node of program.body) this.#readStatement(node);
    this.#walk(program, new Map());
    const seen = new Set<Node>();
    for (
      let loaders = [...this.#loaders];
      loaders.length || this.#waiting.size;
      loaders = []
    ) {
      const bound = this.#waiting;
      this.#waiting = new Map();
      const names = new Set([...loaders, ...[...bound.keys()].map(nameOf)]);
      for (const { path, binding } of findReferences(program, source, names)) {
        if (seen.has(path.node)) continue;
        const link = binding &&
          (bound.get(binding) ?? this.#redeclared(binding, bound));
        if (link) {
          seen.add(path.node);
          this.#follow(path, link);
        } else if (loaders.length) this.#readLoad(path);
      }
    }
  }

  /** The scopes give one declaration of a `var`, and the value may come from another. */
  #redeclared(binding: Node, bound: Map<Node, Link>): Link | undefined {
    const others = this.#vars.get(binding)?.get(nameOf(binding)) ?? [];
    return others.map((other) => bound.get(other)).find(Boolean);
  }

  #from(source: Node): Link {
    const specifier = stringOf(source);
    if (specifier !== undefined) {
      this.links.specifiers.set(specifier, source.start);
    }
    return { specifier, names: [] };
  }

  #readStatement(node: Node): void {
    const { exports, stars } = this.links;
    if ("importKind" in node && node.importKind === "type") return;
    if ("exportKind" in node && node.exportKind === "type") return;
    if (node.type === "ImportDeclaration") {
      const module = this.#from(node.source);
      for (const part of node.specifiers) {
        this.#waiting.set(
          part.local,
          part.type === "ImportNamespaceSpecifier" ? module : member(
            module,
            part.type === "ImportSpecifier" ? nameOf(part.imported) : "default",
          ),
        );
      }
    } else if (node.type === "TSImportEqualsDeclaration") {
      if (node.moduleReference.type !== "TSExternalModuleReference") return;
      this.#waiting.set(node.id, this.#from(node.moduleReference.expression));
    } else if (node.type === "ExportAllDeclaration") {
      if (node.exported) {
        exports.set(nameOf(node.exported), this.#from(node.source));
      } else stars.push(this.#from(node.source));
    } else if (node.type === "ExportNamedDeclaration" && node.source) {
      const module = this.#from(node.source);
      for (const { local, exported } of node.specifiers) {
        exports.set(nameOf(exported), member(module, nameOf(local)));
      }
    } else if (node.type === "ExportDefaultDeclaration") {
      const link = this.#readMarked(node.declaration);
      if (link) exports.set("default", link);
    } else if (node.type === "ExportNamedDeclaration" && node.declaration) {
      const link = this.#readMarked(node.declaration);
      if (link) {
        exports.set(nameOf((node.declaration as { id: Node }).id), link);
      }
    }
  }

  #readMarked(node: Node): Link | undefined {
    if (node.type !== "FunctionDeclaration" || !node.id) return undefined;
    const [first] = node.body?.body ?? [], { loose } = this.links;
    if (first?.type !== "IfStatement" || first.test.type !== "MetaProperty") {
      return undefined;
    }
    const index = loose.findIndex(({ at }) =>
      at > first.start && at < first.consequent.end
    );
    if (index < 0) return undefined;
    const link = { marked: loose.splice(index, 1)[0], names: [] };
    this.#waiting.set(node.id, link);
    this.#bodies.set(link, node);
    return link;
  }

  #walk(node: Node, vars: Map<string, Node[]>): void {
    this.#readNode(node);
    if (node.type === "VariableDeclaration" && node.kind === "var") {
      for (const { id } of node.declarations) {
        if (id.type !== "Identifier") continue;
        this.#vars.set(id, vars.set(id.name, [...vars.get(id.name) ?? [], id]));
      }
    }
    const inner = isFunction(node) ? new Map() : vars;
    eachChild(node, (child) => this.#walk(child, inner));
  }

  #readNode(node: Node): void {
    this.#readMarked(node);
    if (node.type !== "NewExpression" && node.type !== "CallExpression") return;
    const text = stringOf(node.arguments[0]), { callee } = node;
    if (text === undefined) return;
    const name = callee.type === "Identifier" ? callee.name : keyOf(callee);
    if (name === "URL" || name === "Worker" || name === "resolve") {
      this.links.assets.push(text);
    } // A minifier renames the `require` that a bundle makes for itself.
    else if (
      callee.type === "Identifier" &&
      /^@(jsr\/falsework__|falsework\/)/.test(text)
    ) {
      this.#loaders.add(callee.name);
    }
  }

  #readLoad(path: Path): void {
    const { node } = path;
    if (node.type === "ImportExpression") {
      const link = this.#from(node.source), parent = wrapped(path).parent!;
      if (parent.node.type === "AwaitExpression") this.#follow(parent, link);
      else if (parent.node.type !== "ExpressionStatement") {
        this.#use(path, link);
      }
      return;
    }
    const call = this.#loaders.has(nameOf(node)) && callOf(path);
    if (call && stringOf(call.node.arguments[0]) !== undefined) {
      this.#follow(call, this.#from(call.node.arguments[0]!));
    } else if (
      call && call.node.arguments.length && nameOf(node) === "require"
    ) {
      this.#follow(call, { names: [] });
    }
  }

  #use(path: Path, link: Link): void {
    this.links.uses.push({ link, at: path.node.start, isCall: !!callOf(path) });
  }

  /** A `require` under any name, or none. One that has a usual name was read as a load already. */
  #followRequire(call: Path, link: Link): void {
    const { callee, arguments: [first] } = call.node as CallExpression;
    if (callee.type === "Identifier" && this.#loaders.has(callee.name)) return;
    if (!link.isRequire) this.#follow(call, { ...link, isRequire: true });
    else if (stringOf(first) !== undefined) {
      this.#follow(call, this.#from(first!));
    }
  }

  #follow(path: Path, link: Link, isMade = false): void {
    const body = this.#bodies.get(link), { start } = path.node;
    if (body && start > body.start && start < body.end) return;
    const inner = memberOf(path), call = callOf(path);
    if (inner) return this.#follow(inner.path, member(link, inner.name));
    if (call && makesRequire(link)) return this.#followRequire(call, link);
    if (
      call && !isMade &&
      MAKERS.includes(link.names.at(-1) ?? link.marked?.name ?? "") &&
      call.node.arguments.every((argument) => stringOf(argument) !== undefined)
    ) return this.#follow(call, link, true);

    const { parent, key } = wrapped(path), { node } = parent!;
    if (TYPE_KEYS.includes(key) || node.type === "ExpressionStatement") return;
    if (
      node.type === "SequenceExpression" &&
      parent!.parent!.node.type === "ExpressionStatement"
    ) return;
    if (node.type === "ExportSpecifier") {
      this.links.exports.set(nameOf(node.exported), link);
    } else if (node.type === "ExportDefaultDeclaration") {
      this.links.exports.set("default", link);
    } else if (
      node.type !== "VariableDeclarator" || key !== "init" ||
      !this.#bind(node.id, link, parent!.parent!.key === "declaration")
    ) this.#use(path, link);
  }

  /** Gives a value to the names of a pattern. False if a part of it cannot be followed. */
  #bind(target: Node, link: Link, isExported: boolean): boolean {
    if (target.type === "Identifier") {
      this.#waiting.set(target, link);
      if (isExported) this.links.exports.set(target.name, link);
      return true;
    }
    return target.type === "ObjectPattern" &&
      target.properties.every((property) => {
        const name = keyOf(property);
        return name !== undefined &&
          this.#bind(
            (property as { value: Node }).value,
            member(link, name),
            isExported,
          );
      });
  }
}

/** The links of a module. */
export function linksOf(program: Program, source: string): Links {
  return new Reader(program, source).links;
}
