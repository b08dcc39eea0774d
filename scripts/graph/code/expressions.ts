import type * as Ast from "acorn";
import { Opcode } from "../../engine/code/protocol";
import type { Closure, Context, Scope, Value } from "./context";
import type { FloatArray, Scalar, Type } from "./emitter";
import { Label } from "./instructions";
import {
  ARITHMETIC,
  COMPARISONS,
  GLOBAL_CONSTANTS,
  MATH_CONSTANTS,
  MATH_FUNCTIONS,
} from "./operators";

type Caller = (callee: Closure, values: readonly Value[], site: Ast.Node) => Value;

/** A variable or an array's item, which an assignment reads and writes. */
interface Place {
  read(): Scalar;
  /** `isSpent` says that nothing else reads `value`. Returns what the assignment gives. */
  write(value: Scalar, isSpent: boolean): Scalar;
}

export function joinedType(a: Type, b: Type): Type {
  return a === b ? a : "mixed";
}

/** Compiles expressions. A variable's value is its own register, so it only holds until the next write. */
export class Expressions {
  constructor(
    private readonly context: Context,
    private readonly call: Caller,
  ) {}

  value(node: Ast.AnyNode, scope: Scope): Value {
    this.context.enter(node);
    const value = this.compile(node, scope);
    this.context.leave(node);
    return value;
  }

  scalar(node: Ast.AnyNode, scope: Scope): Scalar {
    return this.asScalar(this.value(node, scope), node);
  }

  asScalar(value: Value, node: Ast.Node): Scalar {
    if (value.kind === "scalar") return value;
    const found = { none: "may give nothing", array: "is an array", function: "is a function" };
    return this.context.fail(node, `Expected a number, but this ${found[value.kind]}.`);
  }

  private compile(node: Ast.AnyNode, scope: Scope): Value {
    const { context } = this;
    switch (node.type) {
      case "Literal": {
        const isScalar = typeof node.value === "number" || typeof node.value === "boolean";
        return isScalar ? context.emitter.constant(node.value as number) : context.refuse(node);
      }
      case "Identifier":
        return this.named(node, scope);
      case "ArrowFunctionExpression":
      case "FunctionExpression":
        return { kind: "function", node, scope };
      case "UnaryExpression":
        return this.unary(node, scope);
      case "BinaryExpression": {
        const [left, right] = this.inOrder([node.left, node.right], scope);
        return this.binary(
          node,
          node.operator,
          this.asScalar(left, node.left),
          this.asScalar(right, node.right),
        );
      }
      case "LogicalExpression":
        return this.logical(node, scope);
      case "ConditionalExpression":
        return this.conditional(node, scope);
      case "AssignmentExpression":
      case "UpdateExpression":
        return this.assign(node, scope);
      case "SequenceExpression":
        return node.expressions.map((each) => this.value(each, scope)).pop() as Value;
      case "MemberExpression":
        return node.computed ? this.item(node, scope).read() : this.member(node, scope);
      case "CallExpression":
        return this.called(node, scope);
      case "NewExpression":
        return this.newArray(node, scope);
      default:
        return context.refuse(node);
    }
  }

  /** Returns a function that gives the present value later on, even if its variable is written meanwhile. */
  private kept<Kept extends Value>(value: Kept): () => Kept {
    const { emitter, writeCounts } = this.context;
    if (value.kind !== "scalar" || !writeCounts.has(value.register)) return () => value;
    const writeCount = writeCounts.get(value.register);
    const copy = emitter.newScalar(value.type);
    const move = emitter.move(copy, value);
    return () => {
      if (writeCounts.get(value.register) !== writeCount) return copy as Kept;
      emitter.drop(move);
      return value;
    };
  }

  private inOrder(nodes: readonly Ast.AnyNode[], scope: Scope): Value[] {
    return nodes.map((node) => this.kept(this.value(node, scope))).map((value) => value());
  }

  private named(node: Ast.Identifier, scope: Scope): Value {
    const { context } = this;
    const binding = scope.find(node.name);
    if (binding)
      return binding.value ?? context.fail(node, `${node.name} is used before its declaration.`);
    const constant = GLOBAL_CONSTANTS.get(node.name);
    if (constant !== undefined) return context.emitter.constant(constant);
    return context.fail(
      node,
      `${node.name} is not defined. The code sees only its own names, and Math.`,
    );
  }

  private unary(node: Ast.UnaryExpression, scope: Scope): Scalar {
    const { emitter } = this.context;
    if (!"+-!~".includes(node.operator)) return this.context.refuse(node);
    const operand = this.scalar(node.argument, scope);
    if (node.operator === "+") return { ...operand, type: "number" };
    if (node.operator === "-") return emitter.compute(Opcode.Negate, "number", operand);
    if (node.operator === "!") return emitter.compute(Opcode.Not, "boolean", operand);
    return emitter.compute(Opcode.Xor, "number", operand, emitter.constant(-1));
  }

  private binary(node: Ast.Node, operator: string, left: Scalar, right: Scalar): Scalar {
    const { context } = this;
    const arithmetic = ARITHMETIC.get(operator);
    if (arithmetic) return context.emitter.compute(arithmetic, "number", left, right);
    const comparison = COMPARISONS.get(operator) ?? context.refuse(node);
    if (operator.length === 3 && joinedType(left.type, right.type) === "mixed")
      context.fail(node, `${operator} needs two numbers or two booleans.`);
    const [a, b] = operator.startsWith(">") ? [right, left] : [left, right];
    return context.emitter.compute(comparison, "boolean", a, b);
  }

  private logical(node: Ast.LogicalExpression, scope: Scope): Scalar {
    const { emitter } = this.context;
    if (node.operator === "??") return this.context.refuse(node);
    const [left, result, end] = [
      this.scalar(node.left, scope),
      emitter.newScalar("mixed"),
      new Label(),
    ];
    emitter.move(result, left);
    emitter.jump(node.operator === "&&" ? Opcode.JumpUnless : Opcode.JumpIf, end, result);
    const right = this.scalar(node.right, scope);
    emitter.move(result, right);
    emitter.mark(end);
    return { ...result, type: joinedType(left.type, right.type) };
  }

  private conditional(node: Ast.ConditionalExpression, scope: Scope): Value {
    const { emitter } = this.context;
    const [result, otherwise, end] = [emitter.newScalar("mixed"), new Label(), new Label()];
    emitter.jump(Opcode.JumpUnless, otherwise, this.scalar(node.test, scope));
    const [a, b] = [node.consequent, node.alternate].map((branch) => {
      if (branch === node.alternate) {
        emitter.jump(Opcode.Jump, end);
        emitter.mark(otherwise);
      }
      const value = this.value(branch, scope);
      if (value.kind === "none") return undefined;
      emitter.move(result, this.asScalar(value, branch));
      return (value as Scalar).type;
    });
    emitter.mark(end);
    return a && b ? { ...result, type: joinedType(a, b) } : { kind: "none" };
  }

  private assign(node: Ast.AssignmentExpression | Ast.UpdateExpression, scope: Scope): Scalar {
    const { emitter } = this.context;
    const written = node.type === "UpdateExpression" ? node.argument : node.left;
    const isItem = written.type === "MemberExpression" && written.computed;
    const place = isItem ? this.item(written, scope, true) : this.variable(written, scope);
    if (node.type === "UpdateExpression") {
      const old = place.read();
      const result = emitter.newScalar("number");
      if (!node.prefix) emitter.move(result, old);
      const stepped = place.write(
        this.binary(node, node.operator[0], old, emitter.constant(1)),
        true,
      );
      return node.prefix ? stepped : result;
    }
    if (node.operator === "=")
      return place.write(this.scalar(node.right, scope), node.right.type === "BinaryExpression");
    const old = this.kept(place.read());
    const right = this.scalar(node.right, scope);
    return place.write(this.binary(node, node.operator.slice(0, -1), old(), right), true);
  }

  private variable(node: Ast.AnyNode, scope: Scope): Place {
    const { context } = this;
    if (node.type !== "Identifier") return context.refuse(node);
    const own = this.named(node, scope) as Scalar;
    if (!scope.find(node.name)?.isWritable) context.fail(node, `${node.name} cannot be changed.`);
    return {
      read: () => own,
      write(value, isSpent) {
        if (own.type !== "mixed" && value.type !== own.type)
          context.fail(node, `${node.name} is a ${own.type}, and must stay one.`);
        if (isSpent) context.emitter.moveLast(own, value);
        else context.emitter.move(own, value);
        context.writeCounts.set(own.register, (context.writeCounts.get(own.register) ?? 0) + 1);
        return { ...own, type: value.type };
      },
    };
  }

  private item(node: Ast.MemberExpression, scope: Scope, isWritten = false): Place {
    const { context } = this;
    const { emitter } = context;
    const array = this.value(node.object, scope);
    if (array.kind !== "array") return context.fail(node, "Only a Float32Array has items.");
    const index = this.scalar(node.property, scope);
    if (index.type !== "number") context.fail(node.property, "An index must be a number.");
    // The right side of an assignment may change the index's variable.
    const keptIndex = isWritten ? this.kept(index) : () => index;
    return {
      read() {
        const result = emitter.newScalar("number");
        emitter.emit(Opcode.Read, result.register, index.register, array.first, array.length);
        return result;
      },
      write(value) {
        emitter.emit(Opcode.Write, value.register, keptIndex().register, array.first, array.length);
        return value;
      },
    };
  }

  private member(node: Ast.MemberExpression, scope: Scope): Scalar {
    const { context } = this;
    const constant = MATH_CONSTANTS.get(mathName(node, scope) ?? "");
    if (constant !== undefined) return context.emitter.constant(constant);
    const isLength = (node.property as Ast.Identifier).name === "length";
    const owner = isLength ? this.value(node.object, scope) : undefined;
    return owner?.kind === "array" ? context.emitter.constant(owner.length) : context.refuse(node);
  }

  private called(node: Ast.CallExpression, scope: Scope): Value {
    const { context } = this;
    const { callee } = node;
    if (callee.type === "MemberExpression") return this.math(node, mathName(callee, scope), scope);
    // esbuild's `keepNames`, which tsx turns on, wraps each named function in a call of this helper.
    if (callee.type === "Identifier" && /^__name\d*$/.test(callee.name) && node.arguments[0])
      return this.value(node.arguments[0], scope);
    const closure = this.value(callee, scope);
    if (closure.kind !== "function") return context.fail(callee, "This is not a function.");
    return this.call(closure, this.inOrder(node.arguments, scope), node);
  }

  private math(node: Ast.CallExpression, name: string | undefined, scope: Scope): Scalar {
    const { context } = this;
    const { emitter } = context;
    const [opcode, fewest, most] = MATH_FUNCTIONS.get(name ?? "") ?? context.refuse(node.callee);
    if (node.arguments.length < fewest || node.arguments.length > most)
      context.fail(
        node,
        `Math.${name} takes ${fewest}${most > fewest ? " or more" : ""} argument${fewest === 1 ? "" : "s"}.`,
      );
    const [first, ...rest] = this.inOrder(node.arguments, scope).map((value, i) =>
      this.asScalar(value, node.arguments[i]),
    );
    if (rest.length > 0)
      return rest.reduce((a, b) => emitter.compute(opcode, "number", a, b), first);
    if (first) return emitter.compute(opcode, "number", first);
    const result = emitter.newScalar("number");
    emitter.emit(Opcode.Random, result.register, 0);
    context.isRandom = true;
    return result;
  }

  private newArray(node: Ast.NewExpression, scope: Scope): FloatArray {
    const { context } = this;
    const isArray = isGlobal(node.callee, "Float32Array", scope) && node.arguments.length === 1;
    if (!isArray) return context.refuse(node);
    const { constant: length = -1 } = this.scalar(node.arguments[0], scope);
    if (!Number.isInteger(length) || length < 0)
      context.fail(
        node.arguments[0],
        "An array's length must be a whole number that depends on no variable, nor on the sample rate.",
      );
    return context.emitter.newArray(length);
  }
}

function isGlobal(node: Ast.AnyNode, name: string, scope: Scope): boolean {
  return node.type === "Identifier" && node.name === name && !scope.find(name);
}

function mathName(
  { object, property, computed }: Ast.MemberExpression,
  scope: Scope,
): string | undefined {
  return isGlobal(object, "Math", scope) && !computed
    ? (property as Ast.Identifier).name
    : undefined;
}
