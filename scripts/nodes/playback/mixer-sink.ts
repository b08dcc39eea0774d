import type { NativeEngine, Variant } from "../../binding";
import { Command, Status } from "../../engine/protocol";
import type { PlayerController } from "./player-controller";
import type { Sink, SinkSetup } from "./sink";
import { newSynthStream } from "./synth-stream";

/** This is less than one block of the mixer, at any mix rate. */
const STEP_TOLERANCE_SECONDS = 0.002;

/** Has the mixer render an engine for a player. */
export function playEngine(
  engine: NativeEngine,
  playerController: PlayerController,
  player: Variant,
): void {
  const { stream, source } = newSynthStream();
  // Only the playback that `play` makes gets the engine: an inspector may make one before it.
  playerController.play(player, stream, () => source.lend(engine));
  source.lend(undefined);
}

/** Lets Godot's mixer render the engine itself, so there is nothing to feed. */
export class MixerSink implements Sink {
  private isPitched: boolean;

  constructor(private readonly setup: SinkSetup) {
    const { channel, playerController, player } = setup;
    this.isPitched = player.call("get_pitch_scale") !== 1;
    this.resume();
    playEngine(channel.port.native, playerController, player);
  }

  feed(): boolean {
    const wasPitched = this.isPitched;
    this.isPitched = this.setup.playerController.pitchScale() !== 1;
    if (this.isPitched || wasPitched) this.setup.clock.follow(this.mixedSeconds());
    if (this.isPitched !== wasPitched) this.resume();
    return true;
  }

  feedInStep(_latencySeconds: number, mixerSeconds: number): boolean {
    const mixedSeconds = mixerSeconds - this.setup.clock.originSeconds;
    return mixedSeconds - this.mixedSeconds() < STEP_TOLERANCE_SECONDS;
  }

  resume(): void {
    const { channel, clock } = this.setup;
    channel.send(Command.FollowMixer, this.isPitched ? Number.NaN : clock.originSeconds);
  }

  mixedSeconds(): number {
    return this.setup.channel.port.status(Status.Seconds);
  }

  close(isFinal: boolean): void {
    this.setup.playerController.stop();
    // If the engine stays attached, the playback can render the block that Godot fades it out with.
    if (!isFinal) this.setup.channel.port.native.detach();
  }
}
