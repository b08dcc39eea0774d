// Compiles the text of a `code` signal to a register program.

import type { Expression, Identifier } from "acorn";
import {
  CodeHeader,
  FIRST_INPUT_REGISTER,
  Field,
  MAX_CODE_INPUTS,
  RATE_REGISTER,
} from "../../engine/code/protocol";
import { HostData } from "../signal";
import { type Closure, Context, Scope } from "./context";
import type { Scalar } from "./emitter";
import { Statements } from "./statements";
import { namesAssignedIn, parse } from "./syntax";

/** The graph editor checks all of a graph's signals at each edit, so this many programs are kept. */
const KEPT_PROGRAMS = 32;
const MACHINE_BYTES = 512;

export interface CodeProgram {
  readonly table: HostData;
  readonly inputNames: readonly string[];
  /** The memory that each voice needs for it. */
  readonly stateBytes: number;
  readonly isRandom: boolean;
}

const programs = new Map<string, CodeProgram>();

function given(register: number, inputs: number): Scalar {
  return { kind: "scalar", type: "number", register, inputs };
}

/** Whether a function gives the function for each frame, and is not that one itself. Only a trial can tell. */
function returnsFunction(root: Expression, context: Context): boolean {
  const statements = new Statements(context);
  const outer = statements.expressions.value(root, new Scope());
  if (outer.kind !== "function" || outer.node.params.length > 1) return false;
  return statements.call(outer, [given(RATE_REGISTER, 0)], root).kind === "function";
}

function compile(source: string): CodeProgram {
  const root = parse(source);
  const assignedNames = namesAssignedIn(root);
  const context = new Context(source, assignedNames);
  const statements = new Statements(context);
  const outer = statements.expressions.value(root, new Scope());
  if (outer.kind !== "function") return context.fail(root, "The code must be a function.");
  const hasSetup = returnsFunction(root, new Context(source, assignedNames));
  const inner = hasSetup
    ? (statements.call(outer, [given(RATE_REGISTER, 0)], root) as Closure)
    : outer;
  const { params } = inner.node;
  if (params.length > MAX_CODE_INPUTS)
    context.fail(
      params[MAX_CODE_INPUTS],
      `The code has too many inputs. The limit is ${MAX_CODE_INPUTS}.`,
    );
  context.emitter.startBody();
  context.isInBody = true;
  const inputs = params.map((_, i) => given(FIRST_INPUT_REGISTER + i, 1 << i));
  context.enter(root);
  const result = statements.expressions.asScalar(statements.call(inner, inputs, root), inner.node);
  context.leave(root);
  const table = context.emitter.table(result);
  const instructionCount =
    table[CodeHeader.Prelude] + table[CodeHeader.Setup] + table[CodeHeader.Body];
  return {
    table: new HostData(table),
    inputNames: params.map((parameter) => (parameter as Identifier).name),
    stateBytes:
      MACHINE_BYTES +
      8 * table[CodeHeader.Registers] +
      4 * (Field.Words * instructionCount + table[CodeHeader.Floats]),
    isRandom: context.isRandom,
  };
}

/** Throws a `CodeError` for a text that is refused. */
export function compileCode(source: string): CodeProgram {
  const program = programs.get(source) ?? compile(source);
  programs.delete(source);
  programs.set(source, program);
  if (programs.size > KEPT_PROGRAMS) programs.delete(programs.keys().next().value as string);
  return program;
}
