// Finds the classes that Deno compiles into broken code once they have one of
// our decorators. tests/lint/decorators_test.ts runs each kind in Deno.

import type { Class, ClassElement } from "npm:oxc-parser@^0.162.0";
import { findReferences } from "../analysis/scope.ts";
import {
  findPaths,
  isFunctionOrClassBody,
  isInType,
  isWithin,
  type Node,
  nodesIn,
  type Range,
  unwrap,
  wrapped,
} from "../analysis/syntax.ts";
import { decoratorsFor } from "./configs.ts";
import type { Diagnostic, File } from "./diagnostics.ts";

type Member = Extract<ClassElement, { key: unknown }>;

/** The code that Deno miscompiles, and the cause to report. */
type Crash = [node: Range, cause: string];

function isMember(element: ClassElement): element is Member {
  return element.type !== "StaticBlock" && element.type !== "TSIndexSignature";
}

function isPrivate({ key }: Member): boolean {
  return key.type === "PrivateIdentifier";
}

/** A member's name as it is written, with its `#`. */
function spelling(key: Node): string {
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  return key.type === "Identifier" ? key.name : "";
}

function privateNames(members: Member[]): string[] {
  return members.filter(isPrivate).map(({ key }) => spelling(key));
}

/** The uses of these private names, except names that an inner class redeclares. */
function privateUses(code: Node, names: string[]): Node[] {
  return findPaths(code, ({ type }) => /^(PrivateId|ClassBody)/.test(type))
    .flatMap(({ node }) => {
      if (node.type !== "ClassBody") {
        return names.includes(spelling(node)) ? node : [];
      }
      const own = privateNames(node.body.filter(isMember));
      const outer = names.filter((name) => !own.includes(name));
      return node.body.flatMap((element) => privateUses(element, outer));
    });
}

/** The uses of `super` that belong to a member with this code. */
function superUses(code: Node): Node[] {
  const isInner = (node: Node) =>
    node !== code && /^(FunctionExpression|ClassBody)$/.test(node.type);
  return nodesIn(code, isInner).filter(({ type }) => type === "Super");
}

/**
 * Deno turns a decorated private method into a getter that keeps the method's
 * parameters, and moves its body into a plain function.
 */
function privateMethodCrashes(member: Member): Crash[] {
  if (member.type !== "MethodDefinition" || !isPrivate(member)) return [];
  const { kind, key, value } = member;
  const hasParameters = kind === "method" &&
    value.params.some((p) => p.type !== "Identifier" || p.name !== "this");
  return hasParameters
    ? [[key, "a decorated private method has parameters"]]
    : superUses(value).map((use) => [
      use,
      "a decorated private method uses `super`",
    ]);
}

/**
 * Deno moves the private static members of a decorated class out of its body,
 * and adds them after the public static fields have run. A static block goes
 * with the next static field that has a value, or out if there is none.
 */
function splitStatics(elements: ClassElement[]): [moved: Node[], kept: Node[]] {
  const moved: Node[] = [], kept: Node[] = [], blocks: Node[] = [];
  for (const element of elements) {
    if (element.type === "StaticBlock") blocks.push(element);
    if (!isMember(element) || !element.static || !element.value) continue;
    if (element.type !== "MethodDefinition") {
      const moves = isPrivate(element) || element.type === "AccessorProperty";
      (moves ? moved : kept).push(...blocks.splice(0), element.value);
    } else if (isPrivate(element) && !element.decorators?.length) {
      moved.push(element.value);
    }
  }
  return [[...moved, ...blocks], kept];
}

/** The members of a class that run for an expression in it. `isStatic` says whether `this` is the class there. */
function membersRunBy(node: Node, type: Class, isStatic: boolean): Member[] {
  const members = type.body.body.filter(isMember);
  function isClass(subject: Node): boolean {
    return subject.type === "ThisExpression"
      ? isStatic
      : subject.type === "Identifier" && subject.name === type.id?.name;
  }

  if (node.type === "NewExpression" && isClass(node.callee)) {
    return members.filter((member) =>
      member.type === "MethodDefinition"
        ? member.kind === "constructor"
        : !member.static
    );
  }
  const isCall = node.type === "CallExpression";
  const access = isCall ? unwrap(node.callee) : node;
  if (access.type !== "MemberExpression") return [];
  const onClass = isClass(access.object);
  if (!onClass && access.object.type !== "ThisExpression") return [];
  return members.filter((member) =>
    member.static === onClass && !member.computed && !access.computed &&
    spelling(member.key) === spelling(access.property) &&
    (member.type === "MethodDefinition"
      ? isCall || member.kind === "get"
      : member.type === "AccessorProperty")
  );
}

/** Where static code reaches a private static member, by itself or through members of its class. */
function earlyUses(type: Class, roots: Node[]): Node[] {
  const members = type.body.body.filter(isMember);
  const names = privateNames(members.filter((member) => member.static));
  // Each piece of code, and whether it is static. The loop also visits what it adds.
  const running = new Map(roots.map((code) => [code, true]));
  const uses: Node[] = [];
  for (const [code, isStatic] of running) {
    uses.push(
      ...nodesIn(code, isFunctionOrClassBody).filter((node) => {
        for (const member of membersRunBy(node, type, isStatic)) {
          // An `accessor` keeps its value in a private field.
          if (member.static && member.type === "AccessorProperty") return true;
          const next = member.type === "MethodDefinition"
            ? member.value.body
            : member.value;
          if (next) running.set(next, member.static);
        }
        return node.type === "MemberExpression" &&
          names.includes(spelling(node.property));
      }),
    );
  }
  return uses;
}

/** Where a private static method names its class. Deno renames the class in moved fields and blocks only. */
function ownNameUses(type: Class, methods: Node[], file: File): Node[] {
  const names = type.id ? [type.id.name] : [];
  return findReferences(file.program, file.source, names).filter((
    { path, binding },
  ) =>
    !isInType(path) &&
    methods.some((method) =>
      isWithin(path.node, method) && !(binding && isWithin(binding, method))
    )
  ).map(({ path }) => path.node);
}

/** The crashes in a class declaration. Deno does not split up a class expression. */
function classCrashes(type: Class, file: File): Crash[] {
  const members = type.body.body.filter(isMember);
  const [moved, kept] = splitStatics(type.body.body);
  const names = privateNames(members.filter((member) => !member.static));
  const methods = members.flatMap((member) =>
    member.type === "MethodDefinition" && moved.includes(member.value)
      ? member.value
      : []
  );
  return Object.entries({
    "a private static member or a static block uses a private member of an instance":
      moved.flatMap((code) => privateUses(code, names)),
    "a private static member or a static block uses `super`": moved.flatMap(
      superUses,
    ),
    "a private static method names the class": ownNameUses(type, methods, file),
    "a private static member is used before the public static fields are set":
      earlyUses(type, kept),
  }).flatMap(([cause, nodes]) => nodes.map((node): Crash => [node, cause]));
}

const HINTS: Record<string, string> = {
  classInvariant:
    "Remove the decorator, and call `addInvariant(Class, condition, message?)` after the class.",
  pre: "Remove the decorator, and call `requires` in the method.",
  post: "Remove the decorator, and call `ensures` in the method.",
};

/** The rule `no-decorator-crash`. */
export function decoratorCrashes(file: File): Diagnostic[] {
  return file.uses.flatMap(({ origin, path }) => {
    const { node: decorator, parent: owner } = wrapped(path).parent!;
    if (origin.is !== "function" || decorator.type !== "Decorator") return [];
    const hint = HINTS[origin.name], mode = decoratorsFor(file.filename);
    if (!hint || !mode) return [];

    const crashes: Crash[] = [], target = owner!.node;
    const body = owner!.parent!.node;
    if (/\.[cm]?js$/.test(file.filename)) {
      crashes.push([decorator, "a JavaScript file has a decorator"]);
    } else if (body.type === "ClassBody") {
      // Deno evaluates a member's decorators outside the class.
      const names = privateNames(body.body.filter(isMember));
      for (const use of privateUses(decorator, names)) {
        crashes.push([use, "a decorator uses a private member of its class"]);
      }
      if (mode === "standard") {
        crashes.push(...privateMethodCrashes(target as Member));
      }
    } else if (mode === "standard" && target.type === "ClassDeclaration") {
      crashes.push(...classCrashes(target, file));
    }
    // Removing the decorator fixes all of them, so only the first is reported.
    return crashes.slice(0, 1).map(([node, cause]) => ({
      node,
      message: `\`@${origin.name}\` crashes in Deno, because ${cause}`,
      hint,
    }));
  });
}
