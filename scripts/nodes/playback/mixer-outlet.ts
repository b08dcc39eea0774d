import { BOOL, GodotObject, godotClass, host, object, type Variant, virtual } from "../../binding";
import type { CompiledEngine } from "./compiled-engine";
import type { Outlet, OutletSetup } from "./outlet";

@godotClass({
  name: "SynthStream",
  base: "AudioStream",
  help: "Carries a synth in audio-thread mode to its player.",
  isHidden: true,
})
class SynthStream extends GodotObject {
  engine: CompiledEngine | undefined;

  @virtual({ result: object("AudioStreamPlayback") })
  _instantiate_playback(): Variant | undefined {
    return this.engine?.attach();
  }

  @virtual({ result: BOOL })
  _is_monophonic(): boolean {
    return true;
  }
}

/** Lets Godot's mixer render the engine itself, so there is nothing to feed. */
export class MixerOutlet implements Outlet {
  private readonly stream = host.create("SynthStream");

  constructor(private readonly setup: OutletSetup) {
    this.lend(setup.engine);
    setup.speaker.play(setup.player, this.stream);
  }

  feed(): boolean {
    return true;
  }

  queuedSeconds(): number {
    return 0;
  }

  close(isFinal: boolean): void {
    this.setup.speaker.stop();
    this.lend(undefined);
    // Left attached, the playback renders the block that Godot fades it out with.
    if (!isFinal) this.setup.engine.detach();
  }

  private lend(engine: CompiledEngine | undefined): void {
    const stream = SynthStream.of(this.stream);
    if (stream) stream.engine = engine;
  }
}
