// Reads Godot's text resources (.tres), as far as patches and sequences need.

import { InputError } from "../checks";
import { Tokens } from "./text-tokens";

/** A value that is written as a constructor call, such as `SubResource("id")`. */
export class Constructed {
  constructor(
    readonly type: string,
    readonly values: unknown[],
  ) {}

  toString(): string {
    return `${this.type}(...)`;
  }
}

export interface Section {
  readonly tag: string;
  readonly attributes: Record<string, unknown>;
  readonly properties: Record<string, unknown>;
}

/**
 * Values may be nested this deeply, which is far more than a patch needs and far less than would
 * overflow the stack.
 */
const MAX_DEPTH = 100;
const KEYWORDS = new Map<string, unknown>([
  ["true", true],
  ["false", false],
  ["null", null],
  ["inf", Infinity],
  ["-inf", -Infinity],
  ["inf_neg", -Infinity],
  ["nan", Number.NaN],
]);
const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r" };

function isString(token: string): boolean {
  return token.length > 1 && token.endsWith('"');
}

function unquoted(token: string): string {
  const body = token.slice(token.indexOf('"') + 1, -1);
  return body.replace(/\\([\s\S])/g, (_, escaped) => ESCAPES[escaped] ?? escaped);
}

class Parser {
  private readonly tokens: Tokens;
  private depth = 0;

  constructor(text: string) {
    this.tokens = new Tokens(text);
  }

  isResource(): boolean {
    return this.accept("[") && this.accept("gd_resource");
  }

  sections(): Section[] {
    const sections: Section[] = [];
    while (this.peek() !== undefined) {
      this.expect("[");
      const tag = this.next();
      const attributes = this.assignments("]");
      this.expect("]");
      sections.push({ tag, attributes, properties: this.assignments("[") });
    }
    return sections;
  }

  private assignments(end: string): Record<string, unknown> {
    const entries: [string, unknown][] = [];
    while (this.peek() !== undefined && this.peek() !== end) {
      const token = this.next();
      const key = isString(token) ? unquoted(token) : token;
      this.expect("=");
      entries.push([key, this.value()]);
    }
    return Object.fromEntries(entries);
  }

  private value(): unknown {
    const { offset } = this.tokens;
    const token = this.next();
    if (token === "[") return this.list("]", () => this.value());
    if (token === "{") return Object.fromEntries(this.list("}", () => this.entry()));
    if (isString(token)) return unquoted(token);
    if (KEYWORDS.has(token)) return KEYWORDS.get(token);
    if (!Number.isNaN(Number(token))) return Number(token);
    // A typed collection names its types first: Array[int]([1]).
    if (/^(Array|Dictionary)$/.test(token) && this.accept("[")) while (this.next() !== "]");
    if (!/^[A-Za-z]/.test(token) || !this.accept("(")) this.fail("a value", token, offset);
    if (token === "Object") this.skipClassName();
    const values = this.list(")", () => this.value());
    const isFloats =
      /^Packed(Float32|Vector2)Array$/.test(token) &&
      values.every((each) => typeof each === "number");
    return isFloats ? Float32Array.from(values) : new Constructed(token, values);
  }

  private skipClassName(): void {
    this.next();
    this.accept(",");
  }

  private entry(): [string, unknown] {
    const key = this.value();
    this.expect(":");
    return [typeof key === "string" ? key : "", this.value()];
  }

  private list<Item>(end: string, item: () => Item): Item[] {
    if (++this.depth > MAX_DEPTH) this.fail(`at most ${MAX_DEPTH} levels of nesting`);
    const items: Item[] = [];
    while (!this.accept(end)) {
      items.push(item());
      // An embedded object is a list of its class and then of entries: Object(Node, "name": "a").
      if (end === ")" && this.accept(":")) item();
      if (this.peek() !== end) this.expect(",");
    }
    this.depth--;
    return items;
  }

  private peek(): string | undefined {
    return this.tokens.next;
  }

  private next(): string {
    const token = this.peek() ?? this.fail("more");
    this.tokens.advance();
    return token;
  }

  private accept(token: string): boolean {
    if (this.peek() !== token) return false;
    this.tokens.advance();
    return true;
  }

  private expect(token: string): void {
    if (!this.accept(token)) this.fail(token);
  }

  private fail(expected: string, found = this.peek(), offset = this.tokens.offset): never {
    throw new InputError(
      `Line ${this.tokens.lineAt(offset)}: expected ${expected}, but found ${found?.slice(0, 40) ?? "the end"}.`,
    );
  }
}

export function parseTextResource(text: string): Section[] {
  if (!new Parser(text).isResource()) throw new InputError("This is not a Godot resource (.tres).");
  return new Parser(text).sections();
}
