import { argument, float, GodotObject, godotClass, host, method, STRING_NAME } from "../binding";
import { InputError } from "../checks";
import { Command, NOW, PlaybackCommand } from "../engine/protocol";
import { checkRamp, unreadRampWarning } from "../graph/ramps";
import { DURATIONS } from "../parameters/limits";
import { type Controls, controlsWithId } from "./playback/controls";

/** Each warning is given once for each kind of graph, since a game makes a playback for every shot. */
const warned = new WeakMap<Controls, Set<string>>();

function steerable(controlsId: number): Controls & { graph: NonNullable<Controls["graph"]> } {
  const controls = controlsWithId(controlsId);
  if (controls?.graph) return controls as ReturnType<typeof steerable>;
  throw new InputError(
    "Only the playback of a SynthPatch can be steered. A song has a SynthSequencer for that.",
  );
}

/**
 * The host makes and frees playbacks without JavaScript, even on the audio thread. So a method runs
 * on a stand-in that has only these two fields, and the host sends the `command` that it leaves.
 */
@godotClass({
  name: "SynthPlayback",
  base: "AudioStreamPlayback",
  isAbstract: true,
  help:
    "One playing of a patch, as a player's `get_stream_playback()` gives it.\n\n" +
    "It steers this sound alone. The player's `parameters/NAME` steer all of that player's.",
  example: `var player := AudioStreamPlayer.new()
add_child(player)
player.stream = load("res://addons/timbrel/presets/natural/engine.tres")
player["parameters/looping"] = true
player.play()
var playback: SynthPlayback = player.get_stream_playback()
playback.ramp("rpm", 5000.0, 2.0)`,
})
export class SynthPlayback extends GodotObject {
  declare readonly controlsId: number;
  declare command: readonly number[];

  @method({
    help: "Moves a sound property or a line of this playback, as a synth's `ramp()` does. The patch is not changed.",
    arguments: [
      argument("parameter", STRING_NAME),
      argument("target", float()),
      argument("duration", float(DURATIONS)),
    ],
  })
  ramp(name: string, target: number, seconds: number): void {
    const controls = steerable(this.controlsId);
    const { line, parameter, value } = checkRamp(controls.graph, name, target);
    this.command = [Command.Ramp, NOW, (line ?? parameter).index, value, seconds];
    const warning = unreadRampWarning(controls.graph, name);
    const given = warned.get(controls) ?? new Set();
    if (!warning || given.has(name)) return;
    warned.set(controls, given.add(name));
    host.warning(`SynthPlayback.ramp(): ${warning}`);
  }

  @method({
    help: "Releases its note, and ends its loop. It dies away, and then the player emits `finished`.",
  })
  release(): void {
    steerable(this.controlsId);
    this.command = [PlaybackCommand.Release, NOW, 0, 0, 0];
  }
}
