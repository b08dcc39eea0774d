import { instantiate, isAlive, isInstanceOf, reportError, type Variant } from "../../binding";
import { InputError } from "../../checks";
import { PLAYBACK_TYPE_STREAM } from "./mixer";
import { INTERNAL_MODE_FRONT } from "./mixer-clock";
import { PLAYER_CLASSES } from "./player-classes";

/** The state of a player that Timbrel has started. */
export enum PlayerState {
  Playing,
  Paused,
  /** The player was freed, stopped, or given something else to play. */
  TakenAway,
}

/** The users' players that a synth is playing through at present. */
const borrowedIds = new Set<bigint>();

/** The player at `path`, or what is wrong with the path. */
export function findPlayer(node: Variant, path: string): Variant | string {
  const found = node.call<Variant | null>("get_node_or_null", path);
  if (PLAYER_CLASSES.some((name) => isInstanceOf(found, name))) return found as Variant;
  const problem = found ? `is a ${found.call("get_class")}` : "leads to no node";
  return `"${path}" ${problem}. Expected an AudioStreamPlayer, AudioStreamPlayer2D or AudioStreamPlayer3D.`;
}

/** A user's player that is in use, with the settings to restore afterwards. */
interface BorrowedPlayer {
  readonly player: Variant;
  readonly id: bigint;
  readonly streamId: bigint;
  readonly oldStream: Variant | null;
  readonly oldPlaybackType: number;
}

function giveBack({ player, streamId, oldStream, oldPlaybackType }: BorrowedPlayer): void {
  player.call("set_playback_type", oldPlaybackType);
  // If the user has set another stream in the meantime, that one stays.
  if (player.call<Variant | null>("get_stream")?.objectId() === streamId)
    player.call("set_stream", oldStream);
}

/** Chooses and drives the player that a synth sounds through: its own hidden one, or a user's. */
export class PlayerController {
  path = "";
  volumeDb = 0;
  bus = "Master";
  private own: Variant | undefined;
  private borrowed: BorrowedPlayer | undefined;
  private playbackId = 0n;
  private lastProblem = "";

  constructor(private readonly node: Variant) {}

  /**
   * Adds the hidden player. Call it on entering the tree, since a node refuses new children while
   * its children are getting ready.
   */
  addOwnPlayer(): void {
    if (!isAlive(this.own)) {
      this.own = instantiate("AudioStreamPlayer");
      this.own.call("set_playback_type", PLAYBACK_TYPE_STREAM);
      this.applyMix();
    }
    if (this.isOwnOrphaned()) this.node.call("add_child", this.own, false, INTERNAL_MODE_FRONT);
  }

  isBorrowing(): boolean {
    return this.borrowed !== undefined;
  }

  hasOwnPlayer(): boolean {
    return this.own !== undefined;
  }

  freeOwnPlayer(): void {
    if (this.isOwnOrphaned()) this.own?.call("free");
  }

  applyMix(): void {
    if (!isAlive(this.own)) return;
    this.own.call("set_volume_db", this.volumeDb);
    this.own.call("set_bus", this.bus);
  }

  /**
   * Returns the player to use, or undefined while that is not in the tree. A bad path falls back on
   * the hidden player.
   */
  choosePlayer(): Variant | undefined {
    this.addOwnPlayer();
    const player = (this.path !== "" && this.findBorrowable()) || this.own;
    return player?.call("is_inside_tree") ? player : undefined;
  }

  /** Returns the stream's playback. */
  play(player: Variant, stream: Variant, beforeStart?: () => void): Variant {
    if (player !== this.own) {
      this.borrowed = {
        player,
        id: player.objectId(),
        streamId: stream.objectId(),
        oldStream: player.call("get_stream"),
        oldPlaybackType: player.call("get_playback_type"),
      };
      borrowedIds.add(this.borrowed.id);
      player.call("set_playback_type", PLAYBACK_TYPE_STREAM);
    }
    player.call("set_stream", stream);
    beforeStart?.();
    player.call("play");
    // A player checks each frame whether its playback has ended. A synth's never does, so that
    // check is turned off.
    if (player === this.own) player.call("set_process_internal", false);
    const playback = player.call<Variant>("get_stream_playback");
    this.playbackId = playback.objectId();
    return playback;
  }

  stop(): void {
    const { borrowed } = this;
    if (!borrowed) {
      if (isAlive(this.own)) this.own.call("set_stream", null);
      return;
    }
    this.borrowed = undefined;
    if (isAlive(borrowed.player)) giveBack(borrowed);
    borrowedIds.delete(borrowed.id);
  }

  /** Pauses a user's player. The hidden player follows its parent's pause state by itself. */
  setPaused(isPaused: boolean): void {
    const player = this.borrowed?.player;
    if (isAlive(player)) player.call("set_stream_paused", isPaused);
  }

  check(): PlayerState {
    const player = this.borrowed?.player ?? this.own;
    if (!player?.objectId()) {
      // Freeing a player is no mistake, so the path that now leads nowhere gets no error.
      if (this.borrowed) this.lastProblem = String(findPlayer(this.node, this.path));
      return PlayerState.TakenAway;
    }
    const isPlaying = player.call("is_playing");
    if (!isPlaying && !player.call("get_stream_paused")) return PlayerState.TakenAway;
    if (player.call<Variant>("get_stream_playback").objectId() !== this.playbackId)
      return PlayerState.TakenAway;
    if (isPlaying) return PlayerState.Playing;
    return player.call("is_inside_tree") ? PlayerState.Paused : PlayerState.TakenAway;
  }

  /** Whether `path` now leads elsewhere, as it may once the synth has moved. */
  hasMoved(): boolean {
    if (this.path === "") return this.borrowed !== undefined;
    const found = findPlayer(this.node, this.path);
    return (typeof found === "string" ? undefined : found.objectId()) !== this.borrowed?.id;
  }

  pitchScale(): number {
    const player = this.borrowed?.player;
    return isAlive(player) ? player.call("get_pitch_scale") : 1;
  }

  /** `replace_by()` takes a node's internal children away, and leaves them nowhere. */
  private isOwnOrphaned(): boolean {
    return isAlive(this.own) && this.own.call("get_parent") === null;
  }

  private findBorrowable(): Variant | undefined {
    let found = findPlayer(this.node, this.path);
    if (typeof found !== "string" && borrowedIds.has(found.objectId())) {
      found = `"${this.path}" is playing another synth or sequencer. Give each a player of its own.`;
    }
    if (typeof found !== "string") return found;
    if (found !== this.lastProblem) {
      reportError(`${this.node.call("get_class")}.player`, new InputError(found));
    }
    this.lastProblem = found;
    return undefined;
  }
}
