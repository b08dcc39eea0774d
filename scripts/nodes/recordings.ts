import { type Blob, host, isInstanceOf, toVectors, type Variant } from "../binding";
import { refuse } from "../checks";
import { LoopMode, MAX_AUDIO_SECONDS } from "../engine/protocol";
import { HostRecording } from "../graph/signal";
import { SAMPLE_RATES } from "../parameters/limits";
import { mixRate, RESAMPLER_DELAY_FRAMES } from "./playback/mixer";

/** Godot rounds a resampler's step down, so one that should be exactly 1 is aimed a little high. */
const ROUNDING_MARGIN = 1 + 5e-7;

export class DecodedStream extends HostRecording {
  readonly frames: number;
  /** The decoded sound, as interleaved stereo floats. */
  readonly pairs: Blob;
  readonly loop: HostRecording["loop"];

  constructor(
    readonly stream: Variant,
    readonly sampleRate: number,
    frames: Variant,
  ) {
    super();
    this.loop = loopOf(stream, sampleRate);
    const bytes = frames.call<Variant>("to_byte_array");
    this.frames = frames.call("size");
    this.pairs = host.blobOfBytes(bytes, bytes.call("size"));
  }
}

/** The stream's own loop points, in frames at `sampleRate`. */
function loopOf(stream: Variant, sampleRate: number): HostRecording["loop"] {
  if (stream.call("is_class", "AudioStreamWAV")) {
    const mode = stream.get<LoopMode>("loop_mode");
    const scale = sampleRate / stream.get<number>("mix_rate");
    const [loopStart, loopEnd] = ["loop_begin", "loop_end"].map(
      (name) => scale * stream.get<number>(name),
    );
    return mode === LoopMode.None ? {} : { mode, loopStart, loopEnd };
  }
  if (!stream.get("loop")) return {};
  const seconds = secondsInBeats(stream);
  return {
    loopStart: (stream.get<number>("loop_offset") ?? 0) * sampleRate,
    loopEnd: seconds && seconds * sampleRate,
  };
}

/**
 * Returns the length that a stream's beat count gives, or undefined unless it has both a tempo and
 * a count.
 */
function secondsInBeats(stream: Variant): number | undefined {
  const [bpm, beats] = [stream.get<number>("bpm"), stream.get<number>("beat_count")];
  return bpm > 0 && beats > 0 ? (60 * beats) / bpm : undefined;
}

/** A WAV is read at its own rate, so its samples come through unchanged. */
function nativeRate(stream: Variant): number {
  const rate = isInstanceOf(stream, "AudioStreamWAV") ? stream.get<number>("mix_rate") : mixRate();
  return Math.min(Math.max(rate, SAMPLE_RATES.min), SAMPLE_RATES.max);
}

function childrenOf(stream: Variant, getter: string): (Variant | null)[] {
  return Array.from({ length: stream.get("stream_count") }, (_, index) =>
    stream.call(getter, index),
  );
}

/**
 * Returns the stream itself if nothing in it loops, and otherwise a copy with its loops turned off.
 */
function withoutLoops(stream: Variant): Variant {
  const loopProperty = stream.call("is_class", "AudioStreamWAV") ? "loop_mode" : "loop";
  const isSynchronized = stream.call<boolean>("is_class", "AudioStreamSynchronized");
  if (!isSynchronized && !stream.get(loopProperty)) return stream;
  const copy = stream.call<Variant>("duplicate");
  copy.call("set", loopProperty, 0n);
  for (const [index, child] of (isSynchronized
    ? childrenOf(stream, "get_sync_stream")
    : []
  ).entries())
    if (child) copy.call("set_sync_stream", index, withoutLoops(child));
  return copy;
}

/**
 * Returns a copy that loops as a whole, since Godot's resampler drops the last frames of a stream
 * that ends.
 */
function loopedWhole(stream: Variant, seconds: number): Variant | undefined {
  const isWav = stream.call<boolean>("is_class", "AudioStreamWAV");
  if (!isWav && stream.get("loop_offset") === undefined) return undefined;
  const lastFrame = isWav ? Math.round(seconds * stream.get<number>("mix_rate")) - 1 : 0;
  if (isWav && lastFrame < 1) return undefined;
  const settings = isWav
    ? { loop_mode: LoopMode.Forward, loop_begin: 0, loop_end: lastFrame }
    : { loop: 1, loop_offset: 0, beat_count: 0 };
  const copy = stream.call<Variant>("duplicate");
  for (const [name, value] of Object.entries(settings)) copy.call("set", name, BigInt(value));
  return copy;
}

/** The first `seconds` of a stream, as Godot plays it at normal speed. */
export function playThrough(
  stream: Variant,
  seconds: number,
  sampleRate: number,
): Variant | undefined {
  if (stream.call("is_class", "AudioStreamPlaylist")) return playList(stream, sampleRate);
  const isWhole = seconds === stream.call("get_length");
  const played = (isWhole && loopedWhole(stream, seconds)) || withoutLoops(stream);
  const playback = played.call<Variant | null>("instantiate_playback");
  if (!playback) return undefined;
  const delay = isInstanceOf(playback, "AudioStreamPlaybackResampled") ? RESAMPLER_DELAY_FRAMES : 0;
  const frames = Math.round(seconds * sampleRate);
  const speed = host.mixerSpeed();
  const scale = (ROUNDING_MARGIN * mixRate()) / (sampleRate * speed);
  playback.call("start");
  const mixed = playback.call<Variant>("mix_audio", scale, frames + delay);
  playback.call("stop");
  // Another thread may have changed the speed meanwhile.
  return host.mixerSpeed() === speed
    ? mixed.call("slice", delay)
    : playThrough(stream, seconds, sampleRate);
}

/** Plays a playlist's streams one by one, since a playlist does not pass a speed on to them. */
function playList(list: Variant, sampleRate: number): Variant {
  const frames = toVectors(new Float32Array(0));
  for (const child of childrenOf(list, "get_list_stream")) {
    if (!child) continue;
    const seconds = secondsInBeats(child) ?? child.call<number>("get_length");
    const end = frames.call<number>("size") + Math.round(seconds * sampleRate);
    const played = playThrough(child, seconds, sampleRate);
    if (played) frames.call("append_array", played);
    frames.call("resize", end);
  }
  return frames;
}

const ALLOWED_STREAMS = `an AudioStream with a length, of at most ${MAX_AUDIO_SECONDS} s`;

export function checkStream(stream: unknown, name: string): Variant {
  if (!isInstanceOf(stream, "AudioStream")) refuse(name, stream, ALLOWED_STREAMS);
  const seconds = stream.call<number>("get_length");
  return seconds > 0 && seconds <= MAX_AUDIO_SECONDS
    ? stream
    : refuse(name, stream, ALLOWED_STREAMS);
}

/** Has Godot play a stream once from start to end, and keeps what comes out. */
export function decode(given: unknown, name: string): DecodedStream {
  const stream = checkStream(given, name);
  const sampleRate = nativeRate(stream);
  const frames =
    playThrough(stream, stream.call("get_length"), sampleRate) ??
    refuse(name, stream, ALLOWED_STREAMS);
  return new DecodedStream(stream, sampleRate, frames);
}
