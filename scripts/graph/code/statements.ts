import type * as Ast from "acorn";
import { Opcode } from "../../engine/code/protocol";
import { type Closure, CODE_LIMITS, type Context, Scope, type Value } from "./context";
import type { Scalar } from "./emitter";
import { Expressions, joinedType } from "./expressions";
import { Label } from "./instructions";
import { namesAssignedIn } from "./syntax";

const LOOP_FORM = "A loop needs a known bound, as in: for (let i = 0; i < 4; i++)";
const TESTS = new Map<string, (a: number, b: number) => boolean>([
  ["<", (a, b) => a < b],
  ["<=", (a, b) => a <= b],
  [">", (a, b) => a > b],
  [">=", (a, b) => a >= b],
]);

/** Where the jumps out of a statement lead. */
interface Exits {
  readonly call: { readonly end: Label; result?: Scalar; givesNothing?: boolean };
  readonly loop?: { readonly next: Label; readonly end: Label };
}

/** Compiles statements. Each of its methods returns whether the statement after it can be reached. */
export class Statements {
  readonly expressions: Expressions;

  constructor(private readonly context: Context) {
    this.expressions = new Expressions(context, (...values) => this.call(...values));
  }

  /** Writes a function out in place, with registers of its own. So a program needs no stack. */
  call({ node, scope: outer }: Closure, values: readonly Value[], site: Ast.Node): Value {
    const { context } = this;
    if (node.async || node.generator) context.refuse(node);
    if (context.calls.includes(node)) context.fail(site, "A function cannot call itself.");
    const scope = new Scope(outer);
    if (node.id && node.type === "FunctionExpression")
      context.declare(scope, node.id.name, { kind: "function", node, scope: outer }, false);
    for (const [i, parameter] of node.params.entries()) {
      if (parameter.type !== "Identifier") return context.refuse(parameter);
      const value = values[i] ?? context.fail(site, `The argument ${parameter.name} is missing.`);
      context.declare(scope, parameter.name, value, true);
    }
    context.calls.push(node);
    const result =
      node.body.type === "BlockStatement"
        ? this.body(node.body.body, new Scope(scope))
        : this.expressions.value(node.body, scope);
    context.calls.pop();
    return result;
  }

  /** A function whose only `return` is its last statement may give an array or a function too. */
  private body(nodes: readonly Ast.Statement[], scope: Scope): Value {
    const exits: Exits = { call: { end: new Label() } };
    const { call } = exits;
    const last = nodes.findLast(({ type }) => type !== "FunctionDeclaration");
    const returned = last?.type === "ReturnStatement" && last.argument;
    let goesOn = this.block(
      nodes.filter((node) => !returned || node !== last),
      scope,
      exits,
    );
    if (returned && goesOn) {
      if (!call.result && !call.givesNothing) return this.expressions.value(returned, scope);
      goesOn = this.statement(last, scope, exits);
    }
    this.context.emitter.mark(call.end);
    return goesOn || call.givesNothing || !call.result ? { kind: "none" } : call.result;
  }

  private block(nodes: readonly Ast.Statement[], scope: Scope, exits: Exits): boolean {
    for (const node of nodes) {
      if (node.type === "FunctionDeclaration")
        this.context.declare(scope, node.id.name, { kind: "function", node, scope }, false);
      for (const { id } of node.type === "VariableDeclaration" ? node.declarations : [])
        if (id.type === "Identifier") scope.bindings.set(id.name, {});
    }
    return nodes.every((node) => this.statement(node, scope, exits));
  }

  private statement(node: Ast.Statement, scope: Scope, exits: Exits): boolean {
    this.context.enter(node);
    const goesOn = this.compile(node, scope, exits);
    this.context.leave(node);
    return goesOn;
  }

  private compile(node: Ast.Statement, scope: Scope, exits: Exits): boolean {
    const { context } = this;
    switch (node.type) {
      case "EmptyStatement":
      case "FunctionDeclaration":
        return true;
      case "ExpressionStatement":
        if (!node.directive) this.discard(node.expression, scope);
        return true;
      case "VariableDeclaration":
        return this.declare(node, scope);
      case "BlockStatement":
        return this.block(node.body, new Scope(scope), exits);
      case "IfStatement":
        return this.branch(node, scope, exits);
      case "ForStatement":
        return this.loop(node, new Scope(scope), exits);
      case "WhileStatement":
      case "DoWhileStatement":
        return context.fail(node, LOOP_FORM);
      case "BreakStatement":
      case "ContinueStatement": {
        const { next, end } = exits.loop ?? context.refuse(node);
        context.emitter.jump(Opcode.Jump, node.type === "BreakStatement" ? end : next);
        return false;
      }
      case "ReturnStatement":
        return this.leaveCall(node, scope, exits.call);
      default:
        return context.refuse(node);
    }
  }

  /** `i++` need not keep the old value when nothing reads it. */
  private discard(node: Ast.Expression, scope: Scope): void {
    this.expressions.value(
      node.type === "UpdateExpression" ? { ...node, prefix: true } : node,
      scope,
    );
  }

  private declare(node: Ast.VariableDeclaration, scope: Scope): boolean {
    const { context } = this;
    if (node.kind !== "let" && node.kind !== "const") context.fail(node, "Use let or const.");
    for (const { id, init } of node.declarations) {
      if (id.type !== "Identifier") return context.refuse(id);
      if (!init) return context.fail(id, `${id.name} needs a first value.`);
      context.declare(scope, id.name, this.expressions.value(init, scope), node.kind === "let");
    }
    return true;
  }

  private branch(node: Ast.IfStatement, scope: Scope, exits: Exits): boolean {
    const { emitter } = this.context;
    const [otherwise, end] = [new Label(), new Label()];
    emitter.jump(Opcode.JumpUnless, otherwise, this.expressions.scalar(node.test, scope));
    const firstGoesOn = this.statement(node.consequent, scope, exits);
    if (node.alternate && firstGoesOn) emitter.jump(Opcode.Jump, end);
    emitter.mark(otherwise);
    const secondGoesOn = !node.alternate || this.statement(node.alternate, scope, exits);
    emitter.mark(end);
    return firstGoesOn || secondGoesOn;
  }

  private leaveCall(node: Ast.ReturnStatement, scope: Scope, call: Exits["call"]): boolean {
    const { emitter } = this.context;
    if (node.argument) {
      const value = this.expressions.scalar(node.argument, scope);
      const result = call.result ?? emitter.newScalar(value.type);
      call.result = { ...result, type: joinedType(result.type, value.type) };
      emitter.move(result, value);
    } else call.givesNothing = true;
    emitter.jump(Opcode.Jump, call.end);
    return false;
  }

  private loop(node: Ast.ForStatement, scope: Scope, { call }: Exits): boolean {
    const { emitter } = this.context;
    const [start, next, end] = [new Label(), new Label(), new Label()];
    const outerRepeats = emitter.repeats;
    const rounds = this.startCounter(node, scope);
    if (rounds === 0) return true;
    emitter.repeats *= rounds;
    emitter.mark(start);
    this.statement(node.body, scope, { call, loop: { next, end } });
    const [{ value: counter }] = scope.bindings.values();
    if (this.context.writeCounts.get((counter as Scalar).register) !== 0)
      this.context.fail(node, LOOP_FORM);
    emitter.mark(next);
    this.discard(node.update as Ast.Expression, scope);
    emitter.jump(Opcode.JumpIf, start, this.expressions.scalar(node.test as Ast.Expression, scope));
    emitter.mark(end);
    emitter.repeats = outerRepeats;
    return true;
  }

  /** Declares a loop's counter, and returns the number of its rounds. */
  private startCounter(node: Ast.ForStatement, scope: Scope): number {
    const { context } = this;
    const { init, test, update } = node;
    const fail = (): never => context.fail(node, LOOP_FORM);
    const known = (part: Ast.AnyNode | null | undefined): number => {
      const isPlain = part && namesAssignedIn(part).size === 0;
      return (isPlain ? this.expressions.scalar(part, scope).constant : undefined) ?? fail();
    };
    if (init?.type !== "VariableDeclaration" || init.kind !== "let" || init.declarations.length > 1)
      return fail();
    const [{ id, init: first }] = init.declarations;
    if (id.type !== "Identifier") return fail();
    const isCounter = (part: Ast.AnyNode): boolean =>
      part.type === "Identifier" && part.name === id.name;
    scope.bindings.set(id.name, {});
    const begin = known(first);
    context.declare(scope, id.name, context.emitter.constant(begin), true);
    if (test?.type !== "BinaryExpression" || !isCounter(test.left)) return fail();
    const [goesOn, bound] = [TESTS.get(test.operator) ?? fail(), known(test.right)];
    const isUpdate = update?.type === "UpdateExpression" && isCounter(update.argument);
    const isSum =
      update?.type === "AssignmentExpression" &&
      isCounter(update.left) &&
      /^[+-]=/.test(update.operator);
    if (!isUpdate && !isSum) return fail();
    const step = (isSum ? known(update.right) : 1) * (update.operator.startsWith("-") ? -1 : 1);
    if (!goesOn(begin, bound)) return 0;
    // Beyond this size a step could be lost in rounding, and the counter would stand still.
    const isExact =
      Math.max(Math.abs(begin), Math.abs(bound)) < CODE_LIMITS.setupWork ** 2 * Math.abs(step);
    const approaches = test.operator.startsWith("<") ? step > 0 : step < 0;
    return isExact && approaches && Number.isFinite(step)
      ? Math.floor((bound - begin) / step) + 1
      : fail();
  }
}
