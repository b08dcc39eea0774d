import type { Floats } from "../buffers";
import { BandGroup, MOST_HALVINGS } from "../dsp/band-group";
import { CHUNK_FRAMES, SILENT_LEVEL } from "../dsp/damped-sines";
import { greater, hertzToNote } from "../dsp/math";
import { scramble } from "../dsp/noise";
import { SpectrumPath } from "../dsp/spectra";
import { MultirateSum } from "../dsp/upsampler";
import { all, any, atLeast, isBelow, largestOf, VECTOR_LENGTH } from "../dsp/vector";
import type { Signal } from "../signal";
import { NOISE_BANDS } from "../tables";
import type { VoiceState } from "../voices/state";
import { ChunkedSource } from "./chunked";
import { SHORTEST_RING } from "./overtones";

/**
 * A band is left out while it is 54 dB below the strongest, or below -69 dB. Both are given as
 * base-2 logarithms.
 */
const AUDIBLE_RANGE: f64 = 9.0;
const QUIET_LEVEL: f64 = -11.5;

/** A noise whose bands follow a table of spectra. */
export class NoiseBands extends ChunkedSource {
  private readonly path: SpectrumPath;
  private readonly groups: StaticArray<BandGroup>;
  private readonly sum: MultirateSum = new MultirateSum(CHUNK_FRAMES, MOST_HALVINGS);
  /** Whether every band has fallen below hearing for the rest of the note. */
  private isPastHearing: bool = false;
  private tableSeconds: f64 = 0;
  /**
   * The pitch scale when the note began. It is then held, as these filters would click if they were
   * swept.
   */
  private scale: f64 = 1;
  /** What the filters were tuned for: the pitch scale over the sample rate. */
  private cyclesPerHertz: f64 = 0;

  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly ordinal: i32,
    table: Floats,
    private readonly pitchScale: Signal,
    private readonly tiltDecibels: Signal,
    private readonly ring: Signal,
  ) {
    super(voice, buffer, false, CHUNK_FRAMES);
    const groups = new StaticArray<BandGroup>(NOISE_BANDS / VECTOR_LENGTH);
    for (let i = 0; i < groups.length; i++) groups[i] = new BandGroup();
    this.groups = groups;
    this.path = new SpectrumPath(table, true);
  }

  protected override start(now: f64): void {
    const seed = this.voice.seedFor(this.ordinal);
    this.path.start(hertzToNote(this.voice.hertz().at(now)), this.goalOf(this.tiltDecibels, now));
    for (let i = 0; i < this.groups.length; i++) this.groups[i].start(scramble(seed, i));
    this.sum.clear();
    this.isPastHearing = false;
    this.scale = this.goalOf(this.pitchScale, now);
    this.tableSeconds = 0;
    this.skipChunks(now, 0);
  }

  protected override renderChunk(now: f64): bool {
    if (this.isPastHearing) return false;
    let isHeard = false;
    const progress = this.moveOn(now, CHUNK_FRAMES);
    let strongest = all(SILENT_LEVEL);
    for (let i = 0; i < this.groups.length; i++)
      strongest = atLeast(this.groups[i].levels, strongest);
    const floor = all(greater((largestOf(strongest) as f64) - AUDIBLE_RANGE, QUIET_LEVEL));
    const fadedFloor = atLeast(floor, all(QUIET_LEVEL + this.attenuation()));
    for (let i = 0; i < this.groups.length; i++) {
      const group = this.groups[i];
      const levels = this.path.levelsAt(VECTOR_LENGTH * i, progress);
      const highest = atLeast(levels, group.levels);
      if (any(isBelow(floor, highest))) isHeard = true;
      if (any(isBelow(fadedFloor, highest))) {
        this.tune();
        group.addTo(this.sum.input(group.halvings, this.leftChunk), levels);
      }
      group.levels = levels;
    }
    this.sum.finishBlock(this.leftChunk);
    this.isPastHearing = !isHeard && progress >= 1;
    return true;
  }

  protected override skipChunks(now: f64, frames: f64): void {
    const progress = this.moveOn(now, frames);
    for (let i = 0; i < this.groups.length; i++)
      this.groups[i].levels = this.path.levelsAt(VECTOR_LENGTH * i, progress);
  }

  /** Advances through the table by `frames`, and returns the path's progress there. */
  private moveOn(now: f64, frames: f64): f64 {
    this.tableSeconds +=
      frames / (this.voice.clock.rate * greater(this.inputAt(this.ring, now), SHORTEST_RING));
    this.path.moveTo(this.tableSeconds);
    return this.path.progress(this.tableSeconds);
  }

  private tune(): void {
    const cyclesPerHertz = this.scale / this.voice.clock.rate;
    if (cyclesPerHertz === this.cyclesPerHertz) return;
    this.cyclesPerHertz = cyclesPerHertz;
    for (let i = 0; i < this.groups.length; i++)
      this.groups[i].tune(VECTOR_LENGTH * i, cyclesPerHertz);
  }
}
