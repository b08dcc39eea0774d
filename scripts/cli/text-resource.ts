// Reads Godot's text resources (.tres), as far as a patch needs.

import { InputError } from "../checks";

/** Such as `SubResource("id")`. */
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

const TOKEN = /;.*|[&^]?"(?:[^"\\]|\\[\s\S])*"|[\w./+-]+|\S/g;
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

class Parser {
  private readonly tokens: RegExpExecArray[];
  private position = 0;

  constructor(private readonly text: string) {
    this.tokens = [...text.matchAll(TOKEN)].filter(([token]) => !token.startsWith(";"));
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
      const key = this.next();
      this.expect("=");
      entries.push([key, this.value()]);
    }
    return Object.fromEntries(entries);
  }

  private value(): unknown {
    const token = this.next();
    if (token === "[") return this.list("]", () => this.value());
    if (token === "{") return Object.fromEntries(this.list("}", () => this.entry()));
    if (token.length > 1 && token.endsWith('"')) {
      const body = token.slice(token.indexOf('"') + 1, -1);
      return body.replace(/\\([\s\S])/g, (_, escaped) => ESCAPES[escaped] ?? escaped);
    }
    if (KEYWORDS.has(token)) return KEYWORDS.get(token);
    if (!Number.isNaN(Number(token))) return Number(token);
    // A typed collection names its types first: Array[int]([1]).
    if (/^(Array|Dictionary)$/.test(token) && this.accept("[")) while (this.next() !== "]");
    if (!this.accept("(")) this.fail("a value", -1);
    return new Constructed(
      token,
      this.list(")", () => this.value()),
    );
  }

  private entry(): [string, unknown] {
    const key = String(this.value());
    this.expect(":");
    return [key, this.value()];
  }

  private list<Item>(end: string, item: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.accept(end)) {
      items.push(item());
      if (this.peek() !== end) this.expect(",");
    }
    return items;
  }

  private peek(): string | undefined {
    return this.tokens[this.position]?.[0];
  }

  private next(): string {
    const token = this.peek() ?? this.fail("more");
    this.position++;
    return token;
  }

  private accept(token: string): boolean {
    if (this.peek() !== token) return false;
    this.position++;
    return true;
  }

  private expect(token: string): void {
    if (!this.accept(token)) this.fail(token);
  }

  private fail(expected: string, offset = 0): never {
    const token: RegExpExecArray | undefined = this.tokens[this.position + offset];
    const line = this.text.slice(0, token?.index).split("\n").length;
    throw new InputError(
      `Line ${line}: expected ${expected}, but found ${token?.[0].slice(0, 40) ?? "the end"}.`,
    );
  }
}

export function parseTextResource(text: string): Section[] {
  return new Parser(text).sections();
}
