import { flag, integer } from "../checks";
import { checkSampleRate, DEFAULT_SAMPLE_RATE, VOICE_COUNTS } from "../parameters/limits";
import { Composition } from "../sequence/composition";
import { checkBeat, checkPan, checkProgram, checkTrackLevel } from "../sequence/limits";
import { bakeSong, joined } from "./bake";
import { LocalEngine } from "./local-engine";
import { designOf, type TimedPatch } from "./offline";

const LONGEST_RENDER_SECONDS = 3600;

/** A SynthSequence without Godot. Its members do what those of the same name do there. */
export class Sequence extends Composition<TimedPatch> {
  constructor() {
    super(designOf);
  }
}

/** Its plain fields can be given any value, so they are checked when it is played. @internal */
export function checked(song: Sequence): Composition {
  song.lengthBeats = checkBeat(song.lengthBeats, "lengthBeats");
  song.loop = flag(song.loop, "loop");
  song.loopStartBeat = checkBeat(song.loopStartBeat, "loopStartBeat");
  song.maxVoices = integer(VOICE_COUNTS)(song.maxVoices, "maxVoices");
  for (const track of song.tracks) {
    track.volume = checkTrackLevel(track.volume, "volume");
    track.pan = checkPan(track.pan, "pan");
    track.program = checkProgram(track.program, "program");
  }
  return song as Composition;
}

/** Once through, with its tails, and for an hour at most: left and right in turn. */
export function renderSequence(song: Sequence, sampleRate = DEFAULT_SAMPLE_RATE): Float32Array {
  const options = {
    sampleRate: checkSampleRate(sampleRate, "sampleRate"),
    longestSeconds: LONGEST_RENDER_SECONDS,
  };
  const chunks: Float32Array[] = [];
  const frames = bakeSong(checked(song), options, LocalEngine.build, (port, count) =>
    chunks.push(port.render(count)),
  );
  return joined(chunks).subarray(0, 2 * frames);
}
