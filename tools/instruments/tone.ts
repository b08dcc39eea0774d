// Measures an instrument whose partials are harmonics, or nearly so.

import type { TimedPatch } from "../../scripts/control/offline";
import { noteToHertz } from "../../scripts/engine/dsp/math";
import { columnOfHarmonic, MAX_COLUMNS, MAX_HARMONICS } from "../../scripts/engine/tables";
import {
  MEASURED_MIDI_VELOCITY,
  MEASURED_VELOCITY,
  type MeasuredTone,
  type ToneMethod,
} from "../../scripts/instruments/instrument";
import { median } from "../statistics";
import { BANDS, bandEdges, spectraLines, withoutOverlap } from "./bands";
import {
  type Channels,
  greatestPower,
  mean,
  type Note,
  PowerSpectrum,
  play,
  releaseSeconds,
  rounded,
  scaled,
  total,
} from "./notes";

const MOST_KEY_STEP = 8;
/** Every key gets this power in its strongest 100 ms, so that none stands out from its neighbours. */
const NOTE_POWER = 0.25;
/** Partials and bands that stay below these are left out: 66 and 58 dB under the note. */
const PARTIAL_FLOOR = NOTE_POWER * 2.5e-7;
const NOISE_FLOOR = NOTE_POWER * 1.6e-6;
const HIGHEST_HERTZ = 15000;
/** A window holds this many cycles to tell harmonics apart, and this many to see between them. */
const CYCLES = { partials: 4, floor: 12 };
/** An onset's noise is followed to this time, and falls from there by at least this ratio in power. */
const ONSET = { seconds: 0.2, fall: 0.03 };
const SHIMMERS = [0, 0.01, 0.02, 0.04, 0.08, 0.16];
const JITTERS = [0, 0.0005, 0.001, 0.002, 0.004, 0.008];

/** One key of the recording. */
interface Row {
  readonly key: number;
  readonly sound: Channels;
  /** The measured frequency of the first partial, which may be out of tune. */
  readonly hertz: number;
  readonly stiffness: number;
}

export function keysOf({ keys: [lowest, highest] }: ToneMethod): number[] {
  const steps = Math.ceil((highest - lowest) / MOST_KEY_STEP);
  return Array.from({ length: steps + 1 }, (_, i) =>
    Math.round(lowest + (i * (highest - lowest)) / steps),
  );
}

function partialHertz({ hertz, stiffness }: Omit<Row, "key" | "sound">, n: number): number {
  return n * hertz * Math.sqrt((1 + stiffness * n * n) / (1 + stiffness));
}

/** The pitch and the stiffness whose partials meet the most of the spectrum. */
function fitPartials(
  spectrum: PowerSpectrum,
  nominalHertz: number,
  isStiff: boolean,
): Omit<Row, "key" | "sound"> {
  const stiffnesses = [0, ...Array.from({ length: isStiff ? 130 : 0 }, (_, i) => 1e-5 * 1.06 ** i)];
  let best = { hertz: nominalHertz, stiffness: 0, score: 0 };
  for (const stiffness of stiffnesses)
    for (let cents = -40; cents <= 40; cents++) {
      const guess = { hertz: nominalHertz * 2 ** (cents / 1200), stiffness, score: 0 };
      for (let n = 1; n <= 30; n++)
        guess.score +=
          (spectrum.powers[Math.round(partialHertz(guess, n) / spectrum.binHertz)] ?? 0) ** 0.3;
      if (guess.score > best.score) best = guess;
    }
  return best;
}

/** Whether there are partials halfway between the note's harmonics. */
function hasSubOctave(spectrum: PowerSpectrum, hertz: number): boolean {
  const near = (multiples: number[]): number =>
    total(multiples.map((n) => total(spectrum.between((n - 0.05) * hertz, (n + 0.05) * hertz))));
  const halves = near([0.5, 1.5, 2.5]);
  return halves > 0.02 * total(spectrum.powers) && halves > 5 * near([0.7, 1.3, 2.3]);
}

function spectrumAt({ sound, hertz }: Row, seconds: number, cycles: number): PowerSpectrum {
  return new PowerSpectrum(sound, seconds, Math.max(cycles / hertz, 1.4 * seconds));
}

/** The power in each band of what lies between the partials. The median of a noise's bins is ln 2 times their mean. */
function floorAt(row: Row, seconds: number): number[] {
  const spectrum = spectrumAt(row, seconds, CYCLES.floor);
  return BANDS.map((band) => {
    const [low, high] = bandEdges(band);
    const margin = Math.max(row.hertz - (high - low), 0) / 2;
    const density =
      median(spectrum.between(low - margin, high + margin)) / Math.LN2 / spectrum.binHertz;
    return Math.min(density * (high - low), total(spectrum.between(low, high)));
  });
}

/** The power of one harmonic of each column, without the `noise` that is added to them. */
function columnsAt(row: Row, seconds: number, noise: readonly number[] | undefined): number[] {
  const spectrum = spectrumAt(row, seconds, CYCLES.partials);
  const columns = Array.from({ length: MAX_COLUMNS }, (): number[] => []);
  for (let n = 1; n <= MAX_HARMONICS && partialHertz(row, n) < HIGHEST_HERTZ; n++) {
    const [low, centre, high] = [n - 0.5, n, n + 0.5].map((each) => partialHertz(row, each));
    const power = total(spectrum.between(low, high));
    const band = BANDS.find((each) => centre < bandEdges(each)[1]) ?? 0;
    const noisePower =
      ((noise?.[band] ?? 0) * (high - low)) / (bandEdges(band)[1] - bandEdges(band)[0]);
    columns[columnOfHarmonic(n)].push(Math.max(power - noisePower, 0.1 * power));
  }
  return columns.map((powers) => mean(powers) || 0);
}

class ToneAnalysis {
  readonly ratio: number;
  readonly rows: Row[];
  private readonly note: Omit<Note, "key" | "velocity">;

  constructor(
    reference: TimedPatch,
    private readonly method: ToneMethod,
    private readonly patchFor: (measured: MeasuredTone) => TimedPatch,
  ) {
    const seconds = 1.7 * Math.max(...method.times) + 0.2;
    this.note = { heldSeconds: seconds, seconds };
    const notes = keysOf(method).flatMap((key) => {
      const played = play(reference, { ...this.note, key, velocity: MEASURED_MIDI_VELOCITY / 127 });
      const power = greatestPower(played);
      if (power === 0) return [];
      const sound = scaled(played, Math.sqrt(NOTE_POWER / power));
      return {
        key,
        sound,
        spectrum: new PowerSpectrum(sound, method.isSustained ? 0.6 : 0.3, 0.6),
      };
    });
    const lower = notes.filter(({ key, spectrum }) => hasSubOctave(spectrum, noteToHertz(key)));
    this.ratio = method.ratio ?? (2 * lower.length > notes.length ? 0.5 : 1);
    this.rows = notes.map(({ key, sound, spectrum }) => ({
      key,
      sound,
      ...fitPartials(spectrum, this.ratio * noteToHertz(key), method.isStiff ?? false),
    }));
  }

  /** `noises` has the noise's bands for each row and time. */
  spectra(noises?: number[][][]): string[] {
    const { times } = this.method;
    return this.rows.flatMap((row, i) =>
      spectraLines(
        row.key + 12 * Math.log2(this.ratio),
        times,
        times.map((seconds, time) => columnsAt(row, seconds, noises?.[i][time])),
        PARTIAL_FLOOR,
      ),
    );
  }

  /**
   * Returns the noise floor that the model has so far, from the window's leakage, its vibrato and
   * its roughness.
   */
  ownFloors(measured: MeasuredTone, row: Row, times: readonly number[]): number[][] {
    const played = play(this.patchFor(measured), {
      ...this.note,
      key: row.key,
      velocity: MEASURED_VELOCITY,
    });
    const own = { ...row, sound: scaled(played, 1 / MEASURED_VELOCITY) };
    return times.map((seconds) => floorAt(own, seconds));
  }

  /** The shimmer and the jitter that come closest to the steady floor. Too much is worse than too little, which noise can make up. */
  roughness(plain: MeasuredTone): Pick<MeasuredTone, "shimmer" | "jitter"> {
    const seconds = Math.max(...this.method.times);
    const [mostShimmer, mostJitter] = [Math.max(...SHIMMERS), Math.max(...JITTERS)];
    const cells = this.rows.flatMap((row) => {
      const [base, shimmering, jittering] = [
        {},
        { shimmer: mostShimmer },
        { jitter: mostJitter },
      ].map((change) => this.ownFloors({ ...plain, ...change }, row, [seconds])[0]);
      return floorAt(row, seconds).map((goal, band) => ({
        goal,
        base: base[band],
        shimmer: Math.max(shimmering[band] - base[band], 0),
        jitter: Math.max(jittering[band] - base[band], 0),
      }));
    });
    const errorOf = (shimmer: number, jitter: number): number =>
      total(
        cells.map((cell) => {
          const made =
            cell.base +
            cell.shimmer * (shimmer / mostShimmer) ** 2 +
            cell.jitter * (jitter / mostJitter) ** 2;
          const error = Math.log((made + NOISE_FLOOR / 10) / (cell.goal + NOISE_FLOOR / 10));
          return error > 0 ? 2 * error : -error;
        }),
      );
    const [{ shimmer, jitter }] = SHIMMERS.flatMap((shimmer) =>
      JITTERS.map((jitter) => ({ shimmer, jitter, error: errorOf(shimmer, jitter) })),
    ).sort((a, b) => a.error - b.error);
    return { shimmer, jitter };
  }

  /** For each row and time, what the recording has between its partials and the instrument lacks. */
  missingNoise(measured: MeasuredTone): number[][][] {
    const { times, noise } = this.method;
    const noiseTimes =
      noise === "onset" ? times.filter((seconds) => seconds <= ONSET.seconds) : times;
    return this.rows.map((row) =>
      this.ownFloors(measured, row, noiseTimes).map((own, time) =>
        floorAt(row, noiseTimes[time]).map((goal, band) => Math.max(goal - own[band], 0.05 * goal)),
      ),
    );
  }

  /** Noise changes less from key to key than the partials do, so the rows of each third of the range are averaged. */
  noiseLines(noises: number[][][]): string[] {
    const { times, noise } = this.method;
    const groups = [0, 1, 2].map((third) =>
      [...this.rows.keys()].filter((i) => Math.floor((3 * i) / this.rows.length) === third),
    );
    const lines = groups.flatMap((group) => {
      const frames = noises[0].map((_, time) =>
        withoutOverlap(
          BANDS.map((band) =>
            Math.exp(mean(group.map((i) => Math.log(noises[i][time][band] + 1e-14)))),
          ),
        ),
      );
      const frameTimes = times.slice(0, frames.length);
      const [last, lastSeconds] = [frames[frames.length - 1], frameTimes[frames.length - 1]];
      if (noise === "onset") {
        frames.push(last.map((power) => power * ONSET.fall));
        frameTimes.push(rounded(lastSeconds + 0.15, 2));
      } else {
        // A band that fell between the last two spectra would go on falling.
        frames[frames.length - 2] = frames[frames.length - 2].map((power, band) =>
          Math.min(power, last[band]),
        );
      }
      return spectraLines(
        Math.round(mean(group.map((i) => this.rows[i].key))),
        frameTimes,
        frames,
        NOISE_FLOOR,
      );
    });
    return lines.some((line) => /: .*\d/.test(line)) ? lines : [];
  }
}

/** Shorter strings are stiffer. The highest have too few partials to tell by, and keep the value of those below. */
function stiffnessCurve(rows: readonly Row[]): number[] {
  let most = 0;
  return rows.flatMap(({ key }, i) => {
    most = Math.max(most, median([i - 1, i, i + 1].map((near) => rows[near]?.stiffness ?? 0)));
    return [Math.round(noteToHertz(key)), rounded(most, 2)];
  });
}

/** `patchFor` makes the instrument at full amplitude, so that the analysis can find what it still lacks. */
export function measureTone(
  reference: TimedPatch,
  method: ToneMethod,
  patchFor: (measured: MeasuredTone) => TimedPatch,
): MeasuredTone {
  const analysis = new ToneAnalysis(reference, method, patchFor);
  const { rows, ratio } = analysis;
  const release = (key: number): number =>
    releaseSeconds(reference, {
      key,
      velocity: MEASURED_MIDI_VELOCITY / 127,
      heldSeconds: method.isSustained ? 1 : 0.25,
      seconds: 0,
    });
  const plain: MeasuredTone = {
    ratio,
    spectra: analysis.spectra(),
    noise: [],
    shimmer: 0,
    jitter: 0,
    stiffness: method.isStiff ? stiffnessCurve(rows) : undefined,
    releaseSeconds: median(rows.map(({ key }) => release(key))),
  };
  const rough = method.isSustained ? { ...plain, ...analysis.roughness(plain) } : plain;
  if (method.noise === "none") return rough;
  const noises = analysis.missingNoise(rough);
  return { ...rough, spectra: analysis.spectra(noises), noise: analysis.noiseLines(noises) };
}
