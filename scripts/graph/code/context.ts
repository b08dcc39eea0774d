// What the compilers of expressions and of statements share: names, limits and errors.

import type { Function as FunctionNode, Node } from "acorn";
import { Emitter, type FloatArray, type Scalar } from "./emitter";
import { CodeError, MAX_CODE_DEPTH } from "./syntax";

export const CODE_LIMITS = {
  /** Work is counted in additions, with every loop run to its end and every branch taken. */
  frameWork: 4096,
  setupWork: 262144,
  floats: 262144,
  instructions: 4096,
};
/** A function is compiled anew for each call, so a short text could otherwise take for ever. */
const MAX_NODES = 16384;

export interface Closure {
  readonly kind: "function";
  readonly node: FunctionNode;
  readonly scope: Scope;
}

/** Arrays and functions exist only while a program is compiled. `none` is what a function gives that returns nothing. */
export type Value = Scalar | FloatArray | Closure | { readonly kind: "none" };

export interface Binding {
  /** This is undefined until the declaration has been reached. */
  value?: Value;
  isWritable?: boolean;
}

export class Scope {
  readonly bindings = new Map<string, Binding>();

  constructor(private readonly parent?: Scope) {}

  find(name: string): Binding | undefined {
    let scope: Scope | undefined = this;
    while (scope && !scope.bindings.has(name)) scope = scope.parent;
    return scope?.bindings.get(name);
  }
}

export class Context {
  readonly emitter = new Emitter();
  /** The functions that are being compiled, from the outermost. */
  readonly calls: FunctionNode[] = [];
  /** For each variable's register, how many instructions so far write it. */
  readonly writeCounts = new Map<number, number>();
  isInBody = false;
  isRandom = false;
  private depth = 0;
  private nodeCount = 0;

  constructor(
    private readonly source: string,
    readonly assignedNames: ReadonlySet<string>,
  ) {}

  fail(node: Node, problem: string): never {
    throw new CodeError(this.source, node.start, problem);
  }

  refuse(node: Node): never {
    const text = this.source.slice(node.start, node.end).split("\n")[0];
    return this.fail(
      node,
      `${text.length > 40 ? `${text.slice(0, 40)}…` : text} is not supported.`,
    );
  }

  enter(node: Node): void {
    if (++this.depth > MAX_CODE_DEPTH) this.fail(node, "The code is nested too deeply.");
    if (++this.nodeCount > MAX_NODES)
      this.fail(node, "The code is too large, with its calls written out.");
  }

  leave(node: Node): void {
    const { instructionCount, work, floatCount } = this.emitter;
    const { instructions, floats, frameWork, setupWork } = CODE_LIMITS;
    this.depth--;
    if (floatCount > floats)
      this.fail(node, `The arrays are too long. The limit is ${floats} items in all.`);
    if (instructionCount > instructions)
      this.fail(node, `The code is too large. The limit is ${instructions} instructions.`);
    if (work > (this.isInBody ? frameWork : setupWork))
      this.fail(
        node,
        `The code does too much work. The limit is ${frameWork} operations in each frame, and ${setupWork} as a note starts.`,
      );
  }

  /** Gives a name its first value. One that is never written needs no register of its own. */
  declare(scope: Scope, name: string, value: Value, mayBeWritten: boolean): void {
    const isWritable = mayBeWritten && value.kind === "scalar" && this.assignedNames.has(name);
    const needsCopy =
      value.kind === "scalar" && (isWritable || this.writeCounts.has(value.register));
    const own = needsCopy ? this.emitter.newScalar(value.type) : value;
    if (needsCopy) this.emitter.move(own as Scalar, value);
    if (isWritable) this.writeCounts.set((own as Scalar).register, 0);
    scope.bindings.set(name, { value: own, isWritable });
  }
}
