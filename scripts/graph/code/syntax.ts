// Parses the text of a `code` signal. The text is never evaluated, since a file may come from a stranger.

import { type AnyNode, type Expression, type Node, Parser } from "acorn";
import { InputError } from "../../checks";

export const MAX_CODE_CHARACTERS = 16384;
/** The parser and the compiler recurse, and QuickJS's stack is small. A pair of brackets counts as three. */
export const MAX_CODE_DEPTH = 60;
const NESTING_METHODS = [
  "parseStatement",
  "parseMaybeAssign",
  "parseMaybeUnary",
  "parseExprOp",
  "parseExprAtom",
  "parseBindingAtom",
];

/** A mistake in a program's text. Lines and columns count from 1. */
export class CodeError extends InputError {
  readonly line: number;

  constructor(source: string, offset: number, problem: string) {
    const lines = source.slice(0, offset).split("\n");
    super(`Line ${lines.length}, column ${lines[lines.length - 1].length + 1}: ${problem}`);
    this.line = lines.length;
  }
}

/** What is used of Acorn's parser beyond its published types, as its own plugins use it. */
interface Internals {
  readonly start: number;
  readonly type: { readonly label: string };
  raise(offset: number, message: string): never;
  nextToken(): void;
  parseExpression(): Expression;
  [method: string]: unknown;
}

function limitedParser(source: string): Internals {
  const create = Parser as unknown as new (options: object, input: string) => Internals;
  const parser = new create({ ecmaVersion: 2022, sourceType: "module" }, source);
  let depth = 0;
  for (const name of NESTING_METHODS) {
    const method = parser[name] as (...values: unknown[]) => unknown;
    parser[name] = (...values: unknown[]): unknown => {
      if (++depth > MAX_CODE_DEPTH) parser.raise(parser.start, "The code is nested too deeply");
      const result = method.apply(parser, values);
      depth--;
      return result;
    };
  }
  parser.readRegexp = () => parser.raise(parser.start, "A regular expression is not supported");
  return parser;
}

export function parse(source: string): Expression {
  if (source.length > MAX_CODE_CHARACTERS)
    throw new CodeError(
      source,
      0,
      `The code is too long. The limit is ${MAX_CODE_CHARACTERS} characters.`,
    );
  try {
    const parser = limitedParser(source);
    parser.nextToken();
    const expression = parser.parseExpression();
    if (parser.type.label === ";") parser.nextToken();
    if (parser.type.label !== "eof")
      parser.raise(parser.start, "Expected one function, and no more");
    return expression;
  } catch (error) {
    const { pos, message } = error as { pos?: number; message: string };
    if (pos === undefined) throw error;
    throw new CodeError(source, pos, `${message.replace(/ \(\d+:\d+\)$/, "")}.`);
  }
}

/** Returns the names of the variables that are written anywhere inside a node. */
export function namesAssignedIn(root: Node): Set<string> {
  const names = new Set<string>();
  for (const pending: object[] = [root]; pending.length > 0; ) {
    const node = pending.pop() as AnyNode;
    const written =
      (node.type === "AssignmentExpression" && node.left) ||
      (node.type === "UpdateExpression" && node.argument);
    if (written && written.type === "Identifier") names.add(written.name);
    for (const child of Object.values(node))
      if (child && typeof child === "object") pending.push(child);
  }
  return names;
}
