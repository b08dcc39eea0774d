import { defer, host, type NativeEngine, Notification, type Variant } from "../../binding";
import { Status } from "../../engine/protocol";
import { mixRate, secondsUntilHeard } from "./mixer";
import { playEngine } from "./mixer-sink";
import { PlayerController, PlayerState } from "./player-controller";

/**
 * Keeps a sequencer's engine playing on a Godot player, through changes of the player, the tree and
 * the pause state.
 */
export class SequencerOutput {
  readonly playerController: PlayerController;
  private wanted: NativeEngine | undefined;
  private playing: NativeEngine | undefined;
  private isInTree = false;
  private isStale = false;
  private mayHaveMoved = false;
  /**
   * This guards against re-entry, since starting or stopping a player runs the user's signal
   * handlers.
   */
  private isSwitching = false;
  private heard = 0;

  constructor(private readonly node: Variant) {
    this.playerController = new PlayerController(node);
  }

  onNotification(what: Notification): void {
    if (what === Notification.EnterTree || what === Notification.ExitTree) {
      this.isInTree = what === Notification.EnterTree;
      this.mayHaveMoved = true;
      if (this.isInTree) this.playerController.addOwnPlayer();
      this.playerController.setPaused(!this.isInTree || !this.node.call("can_process"));
    } else if (what === Notification.Paused || what === Notification.Unpaused) {
      if (this.isInTree) this.playerController.setPaused(what === Notification.Paused);
    } else if (what === Notification.Predelete) {
      // The engine stays attached, so that the playback can render the block that Godot fades it
      // out with.
      if (this.playing) this.playerController.stop();
      this.playing = this.wanted = undefined;
      this.playerController.freeOwnPlayer();
    }
  }

  /**
   * Sets the engine to play. With none, the player is stopped and the node is no longer processed.
   */
  want(engine: NativeEngine | undefined): void {
    if (engine !== this.wanted) this.heard = 0;
    this.wanted = engine;
    const apply = (): void => {
      this.node.call("set_process_internal", this.wanted !== undefined);
      this.update();
    };
    if (host.isMainThread()) apply();
    else defer(this.node, apply);
  }

  /** Has the next frame choose and start a player again. */
  reopen(): void {
    this.isStale = true;
  }

  /** Starts, stops or replaces the player as needed. It is called each frame. */
  update(): void {
    if (this.isSwitching) return;
    this.isSwitching = true;
    try {
      if (this.playing && !this.isInOrder()) this.close(this.playing);
      this.isStale = this.mayHaveMoved = false;
      if (!this.playing) this.open();
    } finally {
      this.isSwitching = false;
    }
  }

  /** Returns the time on the engine's timeline that is being heard now. It never goes back. */
  heardSeconds(): number {
    // The engine's time is read first, so a mix that happens between the two readings makes the
    // answer early rather than late.
    const mixedSeconds = (this.wanted?.status(Status.Seconds) ?? 0) - 1 / mixRate();
    const speed =
      host.mixerSpeed() * (host.isMainThread() ? this.playerController.pitchScale() : 1);
    this.heard = Math.max(this.heard, mixedSeconds - secondsUntilHeard() * speed);
    return this.heard;
  }

  private isInOrder(): boolean {
    if (this.playing !== this.wanted || this.isStale) return false;
    if (!this.isInTree) return true;
    return (
      !(this.mayHaveMoved && this.playerController.hasMoved()) &&
      this.playerController.check() !== PlayerState.TakenAway
    );
  }

  private close(engine: NativeEngine): void {
    this.playing = undefined;
    this.playerController.stop();
    engine.detach();
  }

  private open(): void {
    const engine = this.wanted;
    const player =
      engine &&
      this.isInTree &&
      this.node.call("can_process") &&
      this.playerController.choosePlayer();
    if (!engine || !player) return;
    this.playing = engine;
    playEngine(engine, this.playerController, player);
  }
}
