// Splits Godot's text resources into tokens. No regular expression here can backtrack, or recurse
// for each character: a file may be damaged, and one string may hold megabytes of samples.

const SPACE_OR_COMMENT = /\s+|;.*/y;
const WORD_OR_MARK = /[\w./+-]+|[\s\S]/y;
const STRING_START = /[&^]?"/y;
const QUOTE_OR_ESCAPE = /["\\]/g;

export class Tokens {
  /**
   * The next token, or undefined at the end of the text. A string keeps its quotes, and an
   * unterminated one is a lone `"`.
   */
  next: string | undefined;
  /** Where `next` starts. */
  offset = 0;

  constructor(private readonly text: string) {
    this.advance();
  }

  advance(): void {
    this.offset += this.next?.length ?? 0;
    for (let gap = this.match(SPACE_OR_COMMENT); gap; gap = this.match(SPACE_OR_COMMENT)) {
      this.offset += gap.length;
    }
    const opening = this.match(STRING_START);
    this.next = opening ? this.string(opening) : this.match(WORD_OR_MARK);
  }

  lineAt(offset: number): number {
    return this.text.slice(0, offset).split("\n").length;
  }

  private match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.offset;
    return pattern.exec(this.text)?.[0];
  }

  private string(opening: string): string {
    QUOTE_OR_ESCAPE.lastIndex = this.offset + opening.length;
    for (let mark = QUOTE_OR_ESCAPE.exec(this.text); mark; mark = QUOTE_OR_ESCAPE.exec(this.text)) {
      if (mark[0] === '"') return this.text.slice(this.offset, mark.index + 1);
      QUOTE_OR_ESCAPE.lastIndex++;
    }
    return '"';
  }
}
