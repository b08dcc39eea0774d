import { letOthersIn } from "../../interruptibly";

/** A typed array's own sort is far faster than a loop, but cannot be interrupted. It gets this many at most. */
const MOST_SORTED_AT_ONCE = 8192;

/** Sorts numbers that consist of ascending runs. `ends` has the index after each run. */
export function mergeRuns(numbers: Float64Array, ends: readonly number[]): Float64Array {
  const sorted = new Float64Array(numbers.length);
  const runs = ends.map((end, i) => ({ at: ends[i - 1] ?? 0, end }));
  const step = Math.ceil(MOST_SORTED_AT_ONCE / runs.length);
  for (let done = 0; done < numbers.length; letOthersIn()) {
    const first = done;
    const limit = Math.min(
      ...runs.map(({ at, end }) => (at + step < end ? numbers[at + step] : Infinity)),
    );
    for (const run of runs) {
      let { at, end } = run;
      while (at < end && numbers[at] <= limit) sorted[done++] = numbers[at++];
      run.at = at;
    }
    sorted.subarray(first, done).sort();
  }
  return sorted;
}
