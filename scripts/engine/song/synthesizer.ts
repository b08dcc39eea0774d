import { type Clock, SMOOTHING_SECONDS } from "../clock";
import { greater, lesser } from "../dsp/math";
import { HEAP } from "../heap";
import { partWord } from "../host";
import { Bus } from "../voices/bus";
import { AutomationLane } from "./automation";
import { Channel } from "./channel";
import { Fader } from "./fader";
import { Mixer } from "./mixer";
import {
  CHANNEL_BYTES,
  LANE_BYTES,
  LANE_WORDS,
  MAX_MIXERS,
  MAX_TRACKS,
  MIXER_BYTES,
  NONE,
  OWN_ROUTE,
  ScorePart,
  TrackHeader,
} from "./protocol";
import { eventCount, type Score } from "./score";
import { SongPool } from "./song-pool";

/**
 * The sounding part of a song: its voice pool, mixers and faders. It acts at the clock's present
 * frame, and schedules nothing itself.
 */
export class Synthesizer {
  readonly pool: SongPool;
  /** This holds the latest block of output. */
  readonly bus: Bus = new Bus();
  /**
   * The mixers are kept oldest first. The last belongs to the sequence that is playing, and the
   * others are ringing out.
   */
  private readonly mixers: StaticArray<Mixer> = new StaticArray<Mixer>(MAX_MIXERS);
  private mixerCount: i32 = 0;
  private lastMixerId: i32 = 0;
  /**
   * The faders by track index, which outlast a change-over and move with their tracks in an edit.
   * Each is null until it is first moved.
   */
  private readonly faders: StaticArray<Fader | null> = new StaticArray<Fader | null>(MAX_TRACKS);
  /** Whether the latest block had sound. */
  private isAudible: bool = false;

  constructor(private readonly clock: Clock) {
    this.pool = new SongPool(clock);
  }

  mixer(): Mixer {
    return this.mixers[this.mixerCount - 1];
  }

  /**
   * Starts a mixer for another sequence. The notes of the last one are released, and ring out on
   * their own mixer.
   */
  startMixer(): void {
    this.releaseAll();
    if (this.mixerCount > 0) {
      const old = this.mixer();
      while (old.channelCount > 0) this.closeChannel(old.channels[--old.channelCount]);
      old.watchValues(NONE);
    }
    if (this.mixerCount === MAX_MIXERS) this.removeMixer(0);
    if (this.mixerCount === MAX_MIXERS - 1) this.mixers[0].fadeOut();
    this.pool.openOrFail(MIXER_BYTES);
    const mixer = new Mixer(++this.lastMixerId, this.clock, this.pool);
    HEAP.close();
    this.mixers[this.mixerCount++] = mixer;
  }

  /**
   * Gives each of the score's tracks a channel. A track that already had one keeps it, and its
   * notes go on.
   */
  openChannels(score: Score): void {
    const mixer = this.mixer();
    const channels = mixer.channels;
    for (let i = 0; i < mixer.channelCount; i++) {
      channels[i].movingFader = this.faders[i];
      this.faders[i] = null;
    }
    // The channels that are still wanted move to the front, in order. The others are closed.
    let kept = 0;
    for (let index = 0; index < score.trackCount; index++) {
      const id = partWord(score.trackPart(index), TrackHeader.Id);
      for (let place = kept; place < mixer.channelCount; place++) {
        if (channels[place].trackId !== id) continue;
        const found = channels[place];
        channels[place] = channels[kept];
        channels[kept++] = found;
        found.index = index;
        break;
      }
    }
    while (mixer.channelCount > kept) this.removeChannel(channels[--mixer.channelCount]);
    for (let index = score.trackCount - 1; index >= 0; index--) {
      const isKept = kept > 0 && channels[kept - 1].index === index;
      const part = score.trackPart(index);
      const channel = isKept ? channels[--kept] : this.newChannel(part);
      channels[index] = channel;
      if (isKept && this.faders[index] !== null) HEAP.free(this.faders[index]);
      if (isKept) this.faders[index] = channel.movingFader;
      this.bind(channel, index, part);
    }
    mixer.channelCount = score.trackCount;
    mixer.watchValues(score.part + ScorePart.MixerValues);
    this.pool.maxVoices = score.maxVoices;
  }

  fade(track: i32, level: f64, seconds: f64): void {
    if (this.faders[track] === null) {
      this.pool.openOrFail(LANE_BYTES);
      this.faders[track] = new Fader();
      HEAP.close();
    }
    const clock = this.clock;
    const smoothingFrames = this.isAudible ? clock.framesIn(SMOOTHING_SECONDS) : 0.0;
    (this.faders[track] as Fader).moveTo(
      level,
      clock.frame,
      clock.framesIn(seconds),
      smoothingFrames,
    );
  }

  isSounding(): bool {
    for (let i = 0; i < this.mixerCount; i++) if (this.mixers[i].isEffectSounding()) return true;
    return this.pool.isSounding();
  }

  hasEffects(): bool {
    for (let i = 0; i < this.mixerCount; i++) if (this.mixers[i].hasEffects()) return true;
    return false;
  }

  /** The frame from which all has been silent. */
  silentSince(): f64 {
    let frame = this.pool.silentSince();
    for (let i = 0; i < this.mixerCount; i++)
      frame = greater(frame, this.mixers[i].effectsSilentSince());
    return frame;
  }

  /**
   * Releases the notes whose time is up and whose serial number is below `serial`. Returns the
   * frame at which the next note ends.
   */
  releaseExpired(serial: f64): f64 {
    let next = Infinity;
    for (let i = 0; i < this.pool.instrumentCount; i++) {
      const allocator = this.pool.at(i).allocator;
      if (allocator.nextEndFrame <= this.clock.frame) allocator.releaseExpired(serial);
      next = lesser(next, allocator.nextEndFrame);
    }
    return next;
  }

  releaseAll(): void {
    for (let i = 0; i < this.pool.instrumentCount; i++) this.pool.at(i).releaseAll();
  }

  /** Held notes and ramps last `ratio` times as long from now on. */
  followTempo(ratio: f64): void {
    for (let i = 0; i < this.pool.instrumentCount; i++) this.pool.at(i).followTempo(ratio);
    this.stretchLanes(ratio);
  }

  /** Keeps all that is under way as long in seconds when the sample rate has changed by `ratio`. */
  followRate(ratio: f64): void {
    for (let i = 0; i < this.pool.instrumentCount; i++) {
      this.pool.freeTakes(this.pool.at(i));
      this.pool.at(i).stretch(ratio);
    }
    this.stretchLanes(ratio);
    for (let i = 0; i < MAX_TRACKS; i++) {
      const fader = this.faders[i];
      if (fader !== null) fader.stretch(this.clock.frame, ratio);
    }
    for (let i = 0; i < this.mixerCount; i++) this.mixers[i].freeEffects();
  }

  /** Ends all sound at once, with no fade. */
  silence(): void {
    while (this.pool.instrumentCount > 0) this.pool.remove(this.pool.instrumentCount - 1);
    while (this.mixerCount > 1) this.removeMixer(0);
    this.mixer().freeEffects();
    this.noteSilence();
  }

  /** Frees what has rung out and will not be played again, and the voices of muted channels. */
  freeFinished(): void {
    const pool = this.pool;
    for (let i = pool.instrumentCount - 1; i >= 0; i--) {
      const each = pool.at(i);
      const isSilenced = each.channel.isMuted && each.channel.volume.isZero(this.clock.frame);
      if (isSilenced || (each.isRetired && !each.voiceList.isSounding())) pool.remove(i);
    }
    for (let i = this.mixerCount - 2; i >= 0; i--) {
      const mixer = this.mixers[i];
      let isSounding = mixer.isEffectSounding();
      for (let each = 0; each < pool.instrumentCount; each++)
        if (pool.at(each).channel.mixerId === mixer.id) isSounding = true;
      if (!isSounding || mixer.hasFadedOut()) this.removeMixer(i);
    }
  }

  /**
   * Renders a block into `bus`. If nothing is sounding, it returns false and leaves `bus`
   * unchanged.
   */
  render(frames: i32): bool {
    if (!this.isSounding()) {
      this.noteSilence();
      return false;
    }
    this.bus.clearStereo(frames);
    for (let i = 0; i < this.mixerCount; i++) this.mixers[i].addTo(this.bus, this.faders, frames);
    this.isAudible = true;
    return true;
  }

  private noteSilence(): void {
    this.isAudible = false;
    this.mixer().noteSilence();
  }

  private stretchLanes(ratio: f64): void {
    const mixer = this.mixer();
    for (let i = 0; i < mixer.channelCount; i++) {
      const channel = mixer.channels[i];
      for (let lane = 0; lane < channel.laneCount; lane++)
        channel.lane(lane).stretch(this.clock.frame, ratio);
    }
  }

  private newChannel(part: i32): Channel {
    this.pool.openOrFail(CHANNEL_BYTES);
    const channel = new Channel(partWord(part, TrackHeader.Id), this.mixer().id);
    HEAP.close();
    return channel;
  }

  private bind(channel: Channel, index: i32, part: i32): void {
    channel.index = index;
    channel.part = part;
    channel.eventCount = eventCount(channel.eventsPart());
    channel.midiChannel = channel.word(TrackHeader.MidiChannel) as i32;
    channel.hasOwnSends = channel.word(TrackHeader.HasOwnSends) === 1;
    channel.hasOwnPatch = channel.setupPart(OWN_ROUTE) !== NONE;
    const laneCount = channel.word(TrackHeader.Lanes) as i32;
    if (laneCount !== channel.laneCount) {
      this.freeLanes(channel);
      this.pool.openOrFail(((laneCount + 1) * LANE_BYTES) as f64);
      const lanes = new StaticArray<AutomationLane>(laneCount);
      for (let i = 0; i < laneCount; i++) lanes[i] = new AutomationLane();
      for (let i = 0; i < laneCount; i++) lanes[i].reset();
      HEAP.close();
      channel.lanes = lanes;
      channel.laneCount = laneCount;
    }
    for (let i = 0; i < laneCount; i++) {
      channel.lane(i).parameter = channel.word(TrackHeader.Words + i * LANE_WORDS) as i32;
      channel.lane(i).change = channel.word(TrackHeader.Words + i * LANE_WORDS + 1) as i32;
    }
  }

  private freeLanes(channel: Channel): void {
    if (channel.lanes !== null) HEAP.free(channel.lanes);
    channel.lanes = null;
    channel.laneCount = 0;
  }

  /** The notes of a track that was removed ring out at the level that its fader had reached. */
  private removeChannel(channel: Channel): void {
    const fader = channel.movingFader;
    if (fader !== null) {
      channel.volume.hold(channel.volume.at(this.clock.frame) * fader.at(this.clock.frame));
      HEAP.free(fader);
    }
    channel.index = NONE;
    this.closeChannel(channel);
  }

  /** Releases a channel's notes. The channel is freed once they have rung out. */
  private closeChannel(channel: Channel): void {
    const pool = this.pool;
    this.freeLanes(channel);
    channel.part = NONE;
    for (let i = 0; i < pool.instrumentCount; i++) {
      if (pool.at(i).channel !== channel) continue;
      pool.at(i).releaseAll();
      pool.at(i).retire();
    }
    if (!pool.hasInstrumentOn(channel)) HEAP.free(channel);
  }

  private removeMixer(index: i32): void {
    const pool = this.pool;
    const mixer = this.mixers[index];
    for (let i = pool.instrumentCount - 1; i >= 0; i--)
      if (pool.at(i).channel.mixerId === mixer.id) pool.remove(i);
    mixer.freeEffects();
    HEAP.free(mixer);
    this.mixerCount--;
    for (let i = index; i < this.mixerCount; i++) this.mixers[i] = this.mixers[i + 1];
  }
}
