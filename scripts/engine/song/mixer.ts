import { type Clock, FADE_SECONDS, SMOOTHING_SECONDS } from "../clock";
import { clamp, greater, lesser } from "../dsp/math";
import { addScaled } from "../dsp/mixing";
import { Chorus } from "../effects/chorus";
import type { Effect } from "../effects/effect";
import { HALL_DAMPING, Reverb } from "../effects/reverb";
import { HEAP } from "../heap";
import { partWord, report } from "../host";
import { CHORUS_SECONDS, Change, Parameter, REVERB_SECONDS } from "../protocol";
import { SCRATCH_A, Signal } from "../signal";
import { Bus } from "../voices/bus";
import type { Channel } from "./channel";
import type { ChannelInstrument } from "./channel-instrument";
import type { Fader } from "./fader";
import {
  CHORUS_SEND,
  MAX_TRACKS,
  MIXER_BYTES,
  MixerValue,
  NONE,
  REVERB_SEND,
  SongReport,
  TrackValue,
} from "./protocol";
import type { SongPool } from "./song-pool";

function addStereo(sum: Bus, bus: Bus, level: f64, frames: i32): void {
  addScaled(sum.left, bus.left, level, frames);
  addScaled(sum.right, bus.right, level, frames);
}

/** Adds a stereo bus to `sum`, at a gain that may be ramping. */
function addAtLevel(sum: Bus, bus: Bus, level: Signal, now: f64, frames: i32): void {
  if (level.isSteady(now)) {
    addStereo(sum, bus, level.target, frames);
    return;
  }
  for (let i = 0; i < frames; i++) {
    const gain = level.at(now + i) as f32;
    sum.left[i] += bus.left[i] * gain;
    sum.right[i] += bus.right[i] * gain;
  }
}

/** A send effect with its input bus and its return level. */
class EffectReturn {
  /** The effect, or null until a channel first sends to it. It has its own block of the heap. */
  effect: Effect | null = null;
  readonly level: Signal = new Signal();
  private readonly bus: Bus = new Bus();
  private hasInput: bool = false;

  isSounding(): bool {
    const effect = this.effect;
    return effect !== null && effect.isSounding();
  }

  silentSince(): f64 {
    const effect = this.effect;
    return effect !== null ? effect.silentSince : 0.0;
  }

  /**
   * Adds `source` to the effect's input. `ownAmount` is the instrument's own send, which adds to
   * `amount` up to a total of 1.
   */
  send(source: Bus, amount: Signal, ownAmount: f64, now: f64, frames: i32): void {
    const added = lesser(ownAmount, 1.0 - amount.target);
    if (this.effect === null || (amount.isZero(now) && added === 0) || this.level.isZero(now))
      return;
    if (!this.hasInput) this.bus.clearStereo(frames);
    this.hasInput = true;
    if (amount.isSteady(now)) {
      addStereo(this.bus, source, amount.target + added, frames);
    } else {
      addAtLevel(this.bus, source, amount, now, frames);
      addStereo(this.bus, source, added, frames);
    }
  }

  addTo(sum: Bus, now: f64, frames: i32): void {
    const effect = this.effect;
    if (effect === null || !(this.hasInput || effect.isSounding())) return;
    if (this.level.isZero(now)) {
      effect.sleep();
      return;
    }
    if (!this.hasInput) this.bus.clearStereo(frames);
    effect.process(this.bus, this.hasInput, now, frames);
    addAtLevel(sum, this.bus, this.level, now, frames);
    this.hasInput = false;
  }
}

/**
 * One sequence's channels with their levels and sends, and its reverb and chorus. After a change-over,
 * the old sequence keeps its mixer until its tails have died away.
 */
export class Mixer {
  /** There is a channel for each track of the score, in order. */
  readonly channels: StaticArray<Channel> = new StaticArray<Channel>(MAX_TRACKS);
  channelCount: i32 = 0;
  /** The part that holds the mixer's `MixerValue`s, or `NONE` once its sequence is over. */
  private valuesPart: i32 = NONE;
  private keepsPeaks: bool = false;
  private revision: f64 = NaN;
  private readonly volume: Signal = new Signal();
  private readonly reverb: EffectReturn = new EffectReturn();
  private readonly chorus: EffectReturn = new EffectReturn();
  private readonly channelBus: Bus = new Bus();
  private readonly sum: Bus = new Bus();
  /** Whether the latest block had sound. While it has none, levels change without smoothing. */
  private isAudible: bool = false;

  constructor(
    readonly id: i32,
    private readonly clock: Clock,
    private readonly pool: SongPool,
  ) {}

  watchValues(part: i32): void {
    this.valuesPart = part;
    this.revision = NaN;
  }

  /** Applies the mixer values that have been written since the last call. */
  pollValues(): void {
    const part = this.valuesPart;
    if (part === NONE || partWord(part, MixerValue.Revision) === this.revision) return;
    this.revision = partWord(part, MixerValue.Revision);
    this.smooth(this.volume, partWord(part, MixerValue.Volume), this.isAudible);
    this.smooth(this.reverb.level, partWord(part, MixerValue.Reverb), this.isAudible);
    this.smooth(this.chorus.level, partWord(part, MixerValue.Chorus), this.isAudible);
    for (let i = 0; i < this.channelCount; i++) this.pollChannel(this.channels[i]);
  }

  /**
   * Updates a channel's sends after its events or its track's values have changed, and makes any
   * effect that is now needed.
   */
  updateSends(channel: Channel): void {
    const isAudible = this.isAudible && this.pool.isAudible(channel);
    this.smooth(
      channel.reverbSend,
      this.sendOf(channel, TrackValue.Reverb, REVERB_SEND),
      isAudible,
    );
    this.smooth(
      channel.chorusSend,
      this.sendOf(channel, TrackValue.Chorus, CHORUS_SEND),
      isAudible,
    );
    const rate = this.clock.rate;
    if (this.openEffect(this.reverb, channel, channel.reverbSend, REVERB_SECONDS)) {
      this.reverb.effect = new Reverb(rate);
      HEAP.close();
    }
    if (this.openEffect(this.chorus, channel, channel.chorusSend, 2.0 * CHORUS_SECONDS)) {
      this.chorus.effect = new Chorus(rate);
      HEAP.close();
    }
    const reverb = this.reverb.effect;
    if (reverb !== null)
      (reverb as Reverb).tune(
        partWord(this.valuesPart, MixerValue.ReverbDecay),
        HALL_DAMPING,
        rate,
      );
  }

  reportPeaks(): void {
    this.keepsPeaks = true;
    for (let i = 0; i < this.channelCount; i++) {
      const channel = this.channels[i];
      if (channel.peak > 0)
        report(SongReport.Peak, this.clock.seconds(), i as f64, channel.peak, 0);
      channel.peak = 0;
    }
  }

  hasEffects(): bool {
    return this.reverb.effect !== null || this.chorus.effect !== null;
  }

  isEffectSounding(): bool {
    return this.reverb.isSounding() || this.chorus.isSounding();
  }

  effectsSilentSince(): f64 {
    return greater(this.reverb.silentSince(), this.chorus.silentSince());
  }

  /**
   * Frees the effects, which cuts their tails. The next `pollValues` makes them again at the
   * clock's rate.
   */
  freeEffects(): void {
    this.freeEffect(this.reverb);
    this.freeEffect(this.chorus);
    this.revision = NaN;
  }

  /**
   * Tells the mixer that everything is silent, so that the next changes of level need no smoothing.
   */
  noteSilence(): void {
    this.isAudible = false;
  }

  /** Fades out the tails of an earlier sequence, so that its mixer can be freed. */
  fadeOut(): void {
    if (this.volume.target !== 0)
      this.volume.rampTo(0, this.clock.frame, this.clock.framesIn(FADE_SECONDS));
  }

  hasFadedOut(): bool {
    return this.volume.isZero(this.clock.frame);
  }

  /** Renders a block of its channels and effects, and adds it to a stereo bus. */
  addTo(out: Bus, faders: StaticArray<Fader | null>, frames: i32): void {
    const pool = this.pool;
    const now = this.clock.frame;
    let hasSound = false;
    this.isAudible = this.isEffectSounding();
    this.sum.clearStereo(frames);
    for (let i = 0; i < pool.instrumentCount; i++) {
      const each = pool.at(i);
      const channel = each.channel;
      if (channel.mixerId !== this.id) continue;
      if (each.voiceList.isSounding()) {
        if (!hasSound) this.channelBus.clearStereo(frames);
        hasSound = true;
        each.addTo(this.channelBus, frames);
      }
      const isChannelsLast = i + 1 === pool.instrumentCount || pool.at(i + 1).channel !== channel;
      if (!hasSound || (!isChannelsLast && each.hasSendsOf(pool.at(i + 1)))) continue;
      this.addChannel(each, channel.index === NONE ? null : faders[channel.index], frames);
      this.isAudible = true;
      hasSound = false;
    }
    this.chorus.addTo(this.sum, now, frames);
    this.reverb.addTo(this.sum, now, frames);
    addAtLevel(out, this.sum, this.volume, now, frames);
  }

  /**
   * Mixes a channel's bus into the sum and the sends, which are post-fader. `last` is the last
   * instrument that was added to the bus.
   */
  private addChannel(last: ChannelInstrument, fader: Fader | null, frames: i32): void {
    const channel = last.channel;
    const now = this.clock.frame;
    const bus = this.channelBus;
    const isSteady = channel.volume.isSteady(now) && (fader === null || fader.isSteady(now));
    if (isSteady) {
      bus.scale(channel.volume.target * (fader === null ? 1.0 : fader.at(now)), frames);
    } else {
      for (let i = 0; i < frames; i++)
        SCRATCH_A[i] = (channel.volume.at(now + i) *
          (fader === null ? 1.0 : fader.at(now + i))) as f32;
      bus.multiply(SCRATCH_A, frames);
    }
    if (this.keepsPeaks) channel.peak = greater(channel.peak, bus.peak(frames));
    addStereo(this.sum, bus, 1, frames);
    this.reverb.send(bus, channel.reverbSend, last.parameters.reverbSend, now, frames);
    this.chorus.send(bus, channel.chorusSend, last.parameters.chorusSend, now, frames);
  }

  private pollChannel(channel: Channel): void {
    const pool = this.pool;
    const isMuted = this.trackValue(channel, TrackValue.Mute) === 1;
    if (channel.isMuted && !isMuted) channel.needsChase = !pool.hasInstrumentOn(channel);
    channel.isMuted = isMuted;
    const volume = isMuted ? 0.0 : this.trackValue(channel, TrackValue.Volume);
    this.smooth(channel.volume, volume, this.isAudible && pool.isAudible(channel));
    this.updateSends(channel);
    const pan = this.trackValue(channel, TrackValue.Pan);
    if (pan === channel.pan) return;
    channel.pan = pan;
    for (let i = 0; i < pool.instrumentCount; i++)
      if (pool.at(i).channel === channel) pool.at(i).set(Parameter.TrackPan, pan, Change.Smooth);
  }

  private trackValue(channel: Channel, value: TrackValue): f64 {
    return partWord(this.valuesPart, MixerValue.Words + channel.index * TrackValue.Words + value);
  }

  private sendOf(channel: Channel, value: TrackValue, laneTarget: i32): f64 {
    const lane = channel.findLane(laneTarget);
    return clamp(this.trackValue(channel, value) + (lane === null ? 0.0 : lane.target(0)), 0, 1);
  }

  private smooth(line: Signal, target: f64, isAudible: bool): void {
    if (!isAudible) line.hold(target);
    else if (line.target !== target)
      line.rampTo(target, this.clock.frame, this.clock.framesIn(SMOOTHING_SECONDS));
  }

  /**
   * Opens a heap block with room for `seconds` of delay, if this effect is needed and does not
   * exist yet.
   */
  private openEffect(place: EffectReturn, channel: Channel, send: Signal, seconds: f64): bool {
    if (
      place.effect !== null ||
      (send.target === 0 && !channel.hasOwnSends) ||
      place.level.target === 0
    )
      return false;
    return this.pool.open(MIXER_BYTES + 4.0 * Math.ceil(seconds * this.clock.rate), null);
  }

  private freeEffect(place: EffectReturn): void {
    if (place.effect !== null) HEAP.free(place.effect);
    place.effect = null;
  }
}
