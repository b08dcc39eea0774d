import { flag, integer, number, refuse } from "../checks";
import { checkSampleRate, DEFAULT_SAMPLE_RATE, VOICE_COUNTS } from "../parameters/limits";
import { Bank } from "../sequence/bank";
import { Composition } from "../sequence/composition";
import {
  checkBeat,
  checkPan,
  checkProgram,
  checkSend,
  checkTrackLevel,
  checkVariation,
  EFFECT_LEVELS,
  REVERB_DECAYS,
  VOLUME_DECIBELS,
} from "../sequence/limits";
import { joined } from "./bake";
import { LocalEngine } from "./local-engine";
import type { LoopRender } from "./note-loop";
import { designOf, renderPatchLoop, type TimedPatch } from "./offline";
import { type BakeOptions, bakeLoop, bakeSong, measureSong } from "./song/bake";

const LONGEST_RENDER_SECONDS = 3600;

/** A SynthSequence without Godot. Its members do what those of the same name do there. */
export class Sequence extends Composition<TimedPatch> {
  constructor() {
    super(designOf);
  }

  getTrackCount(): number {
    return this.tracks.length;
  }

  getTrackName(track: number): string {
    return this.track(track).name;
  }

  getTrackPatch(track: number): TimedPatch | null {
    return this.track(track).patch;
  }

  setTrackPatch(track: number, patch: TimedPatch | null): void {
    if (patch !== null) designOf(patch);
    this.track(track).patch = patch;
  }

  getTrackProgram(track: number): number {
    return this.track(track).program;
  }

  setTrackProgram(track: number, program: number): void {
    this.track(track).program = checkProgram(program, "program");
  }

  override addRamp(track: number, beat: number, name: string, target: number, beats: number): void {
    const warning = this.rampWarning(track, name);
    super.addRamp(track, beat, name, target, beats);
    if (warning) console.warn(`Timbrel: ${warning}`);
  }
}

/**
 * Checks a sequence before it is played, since its plain fields can be given any value. @internal
 */
export function checked(song: Sequence): Composition {
  song.lengthBeats = checkBeat(song.lengthBeats, "lengthBeats");
  song.loop = flag(song.loop, "loop");
  song.loopStartBeat = checkBeat(song.loopStartBeat, "loopStartBeat");
  song.maxVoices = integer(VOICE_COUNTS)(song.maxVoices, "maxVoices");
  if (song.bank !== null && !(song.bank instanceof Bank))
    refuse("bank", song.bank, "a Bank or null");
  song.volumeDb = number(VOLUME_DECIBELS)(song.volumeDb, "volumeDb");
  song.reverb = number(EFFECT_LEVELS)(song.reverb, "reverb");
  song.chorus = number(EFFECT_LEVELS)(song.chorus, "chorus");
  song.reverbDecay = number(REVERB_DECAYS)(song.reverbDecay, "reverbDecay");
  for (const track of song.tracks) {
    track.volume = checkTrackLevel(track.volume, "volume");
    track.pan = checkPan(track.pan, "pan");
    track.mute = flag(track.mute, "mute");
    track.reverb = checkSend(track.reverb, "reverb");
    track.chorus = checkSend(track.chorus, "chorus");
    track.variation = checkVariation(track.variation, "variation");
    track.program = checkProgram(track.program, "program");
  }
  return song as Composition;
}

function optionsFor(sampleRate: number): BakeOptions {
  return {
    sampleRate: checkSampleRate(sampleRate, "sampleRate"),
    longestSeconds: LONGEST_RENDER_SECONDS,
  };
}

/**
 * Renders a sequence once, with its tails, as interleaved stereo frames. It may last an hour at
 * most.
 */
export function renderSequence(song: Sequence, sampleRate = DEFAULT_SAMPLE_RATE): Float32Array {
  const chunks: Float32Array[] = [];
  const frames = bakeSong(checked(song), optionsFor(sampleRate), LocalEngine.build, (port, count) =>
    chunks.push(port.render(count)),
  );
  return joined(chunks).subarray(0, 2 * frames);
}

export type { LoopRender };

/** Renders a seamless loop: of a sequence, with its tails carried over the loop point, or of a patch's held note. */
export function renderLoop(
  song: Sequence | TimedPatch,
  sampleRate = DEFAULT_SAMPLE_RATE,
): LoopRender {
  if (!(song instanceof Composition)) return renderPatchLoop(song, sampleRate);
  const chunks: Float32Array[] = [];
  const { begin } = bakeLoop(checked(song), optionsFor(sampleRate), LocalEngine.build, {
    record: (port, count) => chunks.push(port.render(count)),
    render: (port, count) => port.render(count),
    append: (pairs) => chunks.push(pairs),
  });
  return { samples: joined(chunks), loopBegin: begin };
}

/** Returns a sequence's integrated loudness in LUFS, before the limiter. */
export function measureLoudness(song: Sequence): number {
  return measureSong(checked(song), LocalEngine.build);
}
