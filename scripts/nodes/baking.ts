import { host, instantiate, toDictionary, toFloats, toVectors, type Variant } from "../binding";
import { bakeNote } from "../control/bake";
import type { Controller } from "../control/controller";
import { bakeNoteLoop } from "../control/note-loop";
import { bakeLoop, bakeSong } from "../control/song/bake";
import { MAX_AUDIO_SECONDS } from "../engine/protocol";
import type { Composition } from "../sequence/composition";
import { CompiledEngine } from "./playback/compiled-engine";

const FORMAT_16_BITS = 1;
const LOOP_FORWARD = 1;
const FRAME_BYTES = 2 * Int16Array.BYTES_PER_ELEMENT;

/** Collects 16-bit stereo in Godot's own array. Each chunk's floats can go as soon as it is added. */
class WavWriter {
  private readonly data = host.packBytes(new ArrayBuffer(0));

  append(frames: Variant): void {
    this.data.call("append_array", host.toSixteenBits(frames, frames.call("size"), true));
  }

  /** Returns an AudioStreamWAV that plays up to the frame `end`, and then goes on from `begin`. */
  finishLoop(begin: number, end: number, sampleRate: number): Variant {
    // Godot plays the frame at loop_end too, in place of the one at loop_begin.
    this.data.call(
      "append_array",
      this.data.call("slice", begin * FRAME_BYTES, (begin + 1) * FRAME_BYTES),
    );
    const wav = this.finish(end + 1, sampleRate);
    wav.call("set_loop_mode", LOOP_FORWARD);
    wav.call("set_loop_begin", begin);
    wav.call("set_loop_end", end);
    return wav;
  }

  /** Returns an AudioStreamWAV of the first `frames` frames. */
  finish(frames: number, sampleRate: number): Variant {
    this.data.call("resize", frames * FRAME_BYTES);
    const wav = instantiate("AudioStreamWAV");
    wav.call("set_format", FORMAT_16_BITS);
    wav.call("set_stereo", true);
    wav.call("set_mix_rate", sampleRate);
    wav.call("set_tags", toDictionary({ encoder: "Timbrel" }));
    wav.call("set_data", this.data);
    return wav;
  }
}

/** An AudioStreamWAV of one note. */
export function bakeWav(
  controller: Controller<CompiledEngine>,
  heldSeconds: number,
  delaySeconds: number,
): Variant {
  const { native } = controller.open().port;
  const writer = new WavWriter();
  const frames = bakeNote(
    controller,
    heldSeconds,
    (count) => writer.append(native.render(count, 0)),
    delaySeconds,
  );
  return writer.finish(frames, controller.sampleRate);
}

export function bakeNoteLoopWav(
  controller: Controller<CompiledEngine>,
  heldSeconds: number,
  delaySeconds: number,
): Variant {
  const { native } = controller.open().port;
  const render = (count: number): Float32Array => toFloats(native.render(count, 0));
  const { samples, loopBegin } = bakeNoteLoop(controller, heldSeconds, render, delaySeconds);
  const writer = new WavWriter();
  writer.append(toVectors(samples));
  return writer.finishLoop(loopBegin, samples.length / 2, controller.sampleRate);
}

export function bakeSongWav(song: Composition, sampleRate: number): Variant {
  const writer = new WavWriter();
  const frames = bakeSong(
    song,
    { sampleRate, longestSeconds: MAX_AUDIO_SECONDS },
    CompiledEngine.build,
    ({ native }, count) => writer.append(native.render(count, 0)),
  );
  return writer.finish(frames, sampleRate);
}

export function bakeLoopWav(song: Composition, sampleRate: number): Variant {
  const writer = new WavWriter();
  const { begin, end } = bakeLoop(
    song,
    { sampleRate, longestSeconds: MAX_AUDIO_SECONDS },
    CompiledEngine.build,
    {
      record: ({ native }, count) => writer.append(native.render(count, 0)),
      render: ({ native }, count) => toFloats(native.render(count, 0)),
      append: (pairs) => writer.append(toVectors(pairs)),
    },
  );
  return writer.finishLoop(begin, end, sampleRate);
}
