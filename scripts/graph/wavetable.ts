import { MOST_WAVETABLE_LEVELS, POINTS_PER_HARMONIC, wavetableOffset } from "../engine/protocol";
import { harmonicsOf, transformBack, zeros } from "./fourier";
import type { Recording } from "./signal";

const tables = new WeakMap<Float32Array, Recording>();

/** Returns the gain of cubic B-spline interpolation for a tone of `cycles` per point. */
function splineGain(cycles: number): number {
  return cycles === 0 ? 1 : (Math.sin(Math.PI * cycles) / (Math.PI * cycles)) ** 4;
}

function buildLevels(cycle: Float32Array): Float32Array {
  const [real, imaginary] = harmonicsOf(cycle);
  const levels = Math.min(Math.max(Math.ceil(Math.log2(cycle.length)), 3), MOST_WAVETABLE_LEVELS);
  const table = new Float32Array(wavetableOffset(levels));
  for (let level = 0; level < levels; level++) {
    const size = POINTS_PER_HARMONIC << level;
    const points = zeros(size);
    for (let n = 0; n <= Math.min(2 ** level, cycle.length / 2); n++) {
      const hasMirror = n > 0 && 2 * n < cycle.length;
      const scale = (hasMirror ? 2 : 1) / splineGain(n / size);
      [points[0][n], points[1][n]] = [real[n] * scale, imaginary[n] * scale];
    }
    transformBack(points);
    const offset = wavetableOffset(level);
    for (let i = 0; i < size + 4; i++) table[offset + i] = points[0][(i + size - 1) % size];
  }
  return table;
}

/** Returns a cycle at every mip level, in the layout that the engine reads. */
export function wavetableOf(cycle: Float32Array): Recording {
  const table = tables.get(cycle) ?? { samples: buildLevels(cycle), sampleRate: 0 };
  tables.set(cycle, table);
  return table;
}
