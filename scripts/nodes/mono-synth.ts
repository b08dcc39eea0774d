import { BOOL, exported, godotClass, isEditor, Notification } from "../binding";
import { NOW } from "../engine/protocol";
import type { OutputMode } from "./playback/transport";
import { Synth } from "./synth";

const AMPLITUDE_STAGES = ["attack", "decay", "sustain", "release"];

@godotClass({
  name: "MonoSynth",
  base: "Synth",
  help:
    "A synthesizer with one voice.\n\n" +
    "It plays the newest held note, and can glide between notes or sound a continuous tone. " +
    "Add it to a scene and call `play_note()`.",
  example: `var synth := MonoSynth.new()
add_child(synth)
synth.waveform = Synth.WAVEFORM_SAWTOOTH
synth.filter_mode = Synth.FILTER_LOWPASS
synth.play_note("A3", 0.25)`,
})
export class MonoSynth extends Synth {
  private isContinuous = false;

  get continuous(): boolean {
    return this.isContinuous;
  }

  @exported({
    type: BOOL,
    help:
      "Sounds `frequency` at `amplitude` all the time, without the amplitude envelope. It is " +
      "silent in the editor.",
  })
  set continuous(isContinuous: boolean) {
    this.isContinuous = isContinuous;
    this.updateDrone();
  }

  override setOutputMode(mode: OutputMode): void {
    super.setOutputMode(mode);
    this.updateDrone();
  }

  override isUsed(name: string): boolean {
    return !(this.isContinuous && AMPLITUDE_STAGES.includes(name)) && super.isUsed(name);
  }

  protected override onStop(): void {
    this.isContinuous = false;
  }

  protected override onNotification(what: Notification): void {
    super.onNotification(what);
    if (what === Notification.EnterTree || what === Notification.ExitTree) this.updateDrone();
  }

  private updateDrone(): void {
    const isDroning = this.isContinuous && !(this.transport.isLive() && isEditor());
    if (isDroning === this.controller.isDroning) return;
    this.play(NOW, () => this.controller.setDroning(isDroning));
  }
}
