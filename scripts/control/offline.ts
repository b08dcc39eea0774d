import { integer, number, orNull, refuseName } from "../checks";
import { NOW, UNTIL_RELEASED } from "../engine/protocol";
import type { Graph } from "../graph/graph";
import * as limits from "../parameters/limits";
import { checkNote } from "../parameters/notes";
import {
  isParameterName,
  LINE_PREFIX,
  PARAMETER_NAMED,
  PARAMETERS,
  type Sound,
} from "../parameters/table";
import type { Design } from "../sound/design";
import { STOCK_VOICE } from "../sound/stock-voice";
import { bakeNote, joined } from "./bake";
import { Controller } from "./controller";
import type { EngineSpec } from "./engine-port";
import { LocalEngine } from "./local-engine";
import { bakeNoteLoop, type LoopRender } from "./note-loop";

/** Sound properties, by their names in Godot. */
export interface Patch extends Partial<Sound> {
  readonly graph?: Graph | null;
  readonly [line: `lines/${string}`]: number;
}

export interface TimedPatch extends Patch {
  /** How long the patch's note is held, in seconds. */
  readonly duration?: number;
  /** The silence that `renderPatch` puts before the note, in seconds. */
  readonly start_delay?: number;
  /** These two only matter in a player in Godot. `renderLoop` renders any patch as a loop. */
  readonly loop?: boolean;
  readonly max_instances?: number;
}

export interface OfflineOptions {
  /** The default is 48000. */
  readonly sampleRate?: number;
  /** Makes the synth polyphonic. */
  readonly maxVoices?: number;
}

type Note = number | string;

const checkVelocity = number(limits.VELOCITIES);
const { checkDuration } = limits;
const checkTime = number(limits.TIMES);

/** A synth without Godot. Its methods do what those of the same name do there. */
export class OfflineSynth {
  /** @internal */
  readonly controller = new Controller(
    (spec) => this.makeEngine(spec),
    (message) => console.warn(`Timbrel: ${message}`),
  );

  constructor(
    patch: TimedPatch = {},
    { sampleRate = limits.DEFAULT_SAMPLE_RATE, maxVoices }: OfflineOptions = {},
  ) {
    this.controller.setSampleRate(limits.checkSampleRate(sampleRate, "sampleRate"));
    if (maxVoices !== undefined) {
      this.controller.setVoiceLimit(integer(limits.VOICE_COUNTS)(maxVoices, "maxVoices"));
    }
    this.set(patch);
  }

  /** Writes the properties that are given, or none if one is refused. A patch's timing is ignored, as in Godot. */
  set(patch: TimedPatch): void {
    const { graph, ...sound } = takenApart(patch).patch;
    const program = graph === undefined ? this.controller.graph : (graph?.compile() ?? STOCK_VOICE);
    const lineNames = [...program.lines.keys()].map((name) => LINE_PREFIX + name);
    const changes = Object.entries(sound).map(([name, value]): (() => void) => {
      if (lineNames.includes(name)) {
        const checked = limits.checkSignalValue(value, name);
        return () => this.controller.setLine(name.slice(LINE_PREFIX.length), checked);
      }
      if (!isParameterName(name)) {
        const names = [...PARAMETERS.map((each) => each.name), ...lineNames];
        refuseName("A property", name, names);
      }
      const checked = PARAMETER_NAMED[name].check(value, name);
      return () => this.controller.set(PARAMETER_NAMED[name], checked);
    });
    this.controller.setGraph(program);
    for (const change of changes) change();
  }

  noteOn(note: Note, velocity = 1, time: number = NOW): void {
    this.start(checkNote(note, "note"), velocity, UNTIL_RELEASED, time);
  }

  noteOff(note: Note | null = null, time: number = NOW): void {
    this.controller.noteOff(orNull(checkNote)(note, "note"), checkTime(time, "time"));
  }

  playNote(note: Note, duration: number, velocity = 1, time: number = NOW): void {
    this.start(checkNote(note, "note"), velocity, checkDuration(duration, "duration"), time);
  }

  trigger(duration: number = UNTIL_RELEASED, velocity = 1, time: number = NOW): void {
    this.start(null, velocity, number(limits.OPEN_DURATIONS)(duration, "duration"), time);
  }

  stop(): void {
    this.controller.stop();
  }

  ramp(parameter: string, target: number, duration: number, time: number = NOW): void {
    this.controller.ramp(
      parameter,
      target,
      checkDuration(duration, "duration"),
      checkTime(time, "time"),
    );
  }

  isSounding(): boolean {
    return this.controller.isSounding();
  }

  /** Renders the next frames, as interleaved stereo. */
  render(frames: number): Float32Array {
    const count = limits.checkFrames(frames, "frames");
    return this.controller.open().port.render(count);
  }

  /** @internal */
  protected makeEngine(spec: EngineSpec): LocalEngine {
    return new LocalEngine(spec);
  }

  private start(note: number | null, velocity: number, duration: number, time: number): void {
    this.controller.noteOn(
      note,
      checkVelocity(velocity, "velocity"),
      duration,
      checkTime(time, "time"),
    );
  }
}

/** Separates what a synth takes of a patch from the timing of its note, and checks that. */
function takenApart({
  duration = limits.DEFAULT_PATCH_SECONDS,
  start_delay = 0,
  loop: _,
  max_instances: __,
  ...patch
}: TimedPatch): { patch: Patch; duration: number; delay: number } {
  return {
    patch,
    duration: checkDuration(duration, "duration"),
    delay: checkDuration(start_delay, "start_delay"),
  };
}

/** @internal */
export function renderPatchLoop(timed: TimedPatch, sampleRate: number): LoopRender {
  const { patch, duration, delay } = takenApart(timed);
  const synth = new OfflineSynth(patch, { sampleRate });
  return bakeNoteLoop(synth.controller, duration, (count) => synth.render(count), delay);
}

/**
 * Renders one note at `frequency` to its end, as interleaved stereo. The note is held for
 * `duration`.
 */
export function renderPatch(
  timed: TimedPatch,
  sampleRate = limits.DEFAULT_SAMPLE_RATE,
): Float32Array {
  const { patch, duration, delay } = takenApart(timed);
  const synth = new OfflineSynth(patch, { sampleRate });
  const chunks: Float32Array[] = [];
  const frames = bakeNote(
    synth.controller,
    duration,
    (count) => chunks.push(synth.render(count)),
    delay,
  );
  return joined(chunks).slice(0, 2 * frames);
}

/** Checks a patch, and converts it to a design. @internal */
export function designOf(timed: TimedPatch): Design {
  const { patch, duration } = takenApart(timed);
  const { controller } = new OfflineSynth(patch);
  return {
    sound: controller.getSound(),
    duration,
    graph: controller.graph,
    lines: controller.getLines(),
  };
}

/** Converts a design to a patch. `graph` is the source of the design's compiled graph. @internal */
export function patchFrom(
  { sound, duration, lines }: Omit<Design, "graph">,
  graph: Graph | null,
): TimedPatch {
  const values = [...lines].map(([name, value]) => [LINE_PREFIX + name, value]);
  return { ...sound, duration, graph, ...Object.fromEntries(values) };
}
