import { median } from "../tools/statistics";

/** Does its work once, and gives the nanoseconds for each frame of each voice. */
export type Contender = () => Promise<number>;

export interface Result {
  readonly nanoseconds: number;
  /** Its time over another's, each turn against the same turn. */
  over(other: Result): number;
  readonly turns: readonly number[];
}

/** All take turns, so that they share the machine's moods. Every figure is a median. */
export async function takeTurns(
  contenders: readonly Contender[],
  count: number,
): Promise<Result[]> {
  const times: number[][] = contenders.map(() => []);
  for (let turn = 0; turn < count; turn++) {
    for (const [index, contender] of contenders.entries()) times[index].push(await contender());
  }
  return times.map((turns) => ({
    turns,
    nanoseconds: median(turns),
    over: (other) => median(turns.map((time, turn) => time / other.turns[turn])),
  }));
}
