/**
 * One track's messages in plain arrays of numbers. An object for each message would take long to
 * free, and other threads cannot be let in during that.
 */
export class TimedMessages {
  readonly beats: number[] = [];
  /** Where each message starts in `bytes`. */
  private readonly starts: number[] = [];
  private readonly bytes: number[] = [];

  add(beat: number, bytes: readonly number[]): void {
    this.beats.push(beat);
    this.starts.push(this.bytes.length);
    for (const byte of bytes) this.bytes.push(byte);
  }

  bytesAt(index: number): number[] {
    return this.bytes.slice(this.starts[index], this.starts[index + 1]);
  }

  *[Symbol.iterator](): Iterator<[beat: number, bytes: number[]]> {
    for (const [index, beat] of this.beats.entries()) yield [beat, this.bytesAt(index)];
  }
}
