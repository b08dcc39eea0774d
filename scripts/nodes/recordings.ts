import { isInstanceOf, toFloats, type Variant } from "../binding";
import { refuse } from "../checks";
import { MAX_AUDIO_SECONDS, SAMPLE_RATES } from "../patch/limits";
import type { Recording } from "../patch/signal";
import { mixRate } from "./playback/mixer";

/** Godot's resampler gives its first frame this late. */
const RESAMPLER_DELAY_FRAMES = 2;

export interface DecodedStream extends Recording {
  readonly stream: Variant;
}

/** A WAV is read at its own rate, so its samples come through unchanged. */
function nativeRate(stream: Variant): number {
  const rate = isInstanceOf(stream, "AudioStreamWAV") ? stream.get<number>("mix_rate") : mixRate();
  return Math.min(Math.max(rate, SAMPLE_RATES.min), SAMPLE_RATES.max);
}

/** Has Godot play a stream from start to end, and keeps what comes out. */
export function decode(stream: unknown, name: string): DecodedStream {
  const allowed = `an AudioStream with a length, of at most ${MAX_AUDIO_SECONDS} s`;
  if (!isInstanceOf(stream, "AudioStream")) refuse(name, stream, allowed);
  const seconds = stream.call<number>("get_length");
  if (!(seconds > 0 && seconds <= MAX_AUDIO_SECONDS)) refuse(name, stream, allowed);
  const playback =
    stream.call<Variant | null>("instantiate_playback") ?? refuse(name, stream, allowed);

  const sampleRate = nativeRate(stream);
  const delay = isInstanceOf(playback, "AudioStreamPlaybackResampled") ? RESAMPLER_DELAY_FRAMES : 0;
  const frames = Math.round(seconds * sampleRate) + delay;
  playback.call("start");
  const mixed = playback.call<Variant>("mix_audio", mixRate() / sampleRate, frames);
  playback.call("stop");
  return { stream, sampleRate, samples: toFloats(mixed).subarray(2 * delay) };
}
