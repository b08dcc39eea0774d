import { type Floats, from, padded } from "./buffers";
import { STEERING_SECONDS } from "./clock";
import { fewer } from "./dsp/math";
import { Engine } from "./engine";
import { partWord } from "./host";
import {
  Command,
  MAX_RENDER_FRAMES,
  NOW,
  Part,
  SETUP_PARAMETERS,
  Setup,
  SOUND_PARAMETERS,
  UNTIL_RELEASED,
} from "./protocol";
import { OUT } from "./renderer";
import { BLOCK_FRAMES, Signal } from "./signal";
import { INPUT_BLOCK } from "./units/bus-input";

/** Runs a graph on a bus, as one note that is never released. It has no level, limiter or resampler, and so no latency. */
export class Effect extends Engine {
  /** The host writes the bus's stereo pairs here before it calls `process`. */
  readonly input: Floats = padded(2 * MAX_RENDER_FRAMES);
  private readonly wetShare: Signal = new Signal();

  /** Every edit comes as new parts, and the lines and the mix move to their new values. */
  protected override takeParts(): void {
    super.takeParts();
    const instrument = this.instrument;
    const clock = this.clock;
    const seconds = clock.frame > 0 ? STEERING_SECONDS : 0.0;
    for (let index = SOUND_PARAMETERS; instrument.parameters.has(index); index++) {
      const value = partWord(Part.Setup, SETUP_PARAMETERS + index);
      if (value !== instrument.parameters.line(index).target)
        instrument.ramp(index, value, seconds);
    }
    const wetShare = partWord(Part.Setup, Setup.WetShare);
    if (seconds === 0) this.wetShare.hold(wetShare);
    else this.wetShare.rampTo(wetShare, clock.frame, clock.framesIn(seconds));
    if (instrument.allocator.heldCount === 0)
      this.submit(Command.Trigger, NOW, 0, 1, UNTIL_RELEASED);
  }

  /** Returns up to `MAX_RENDER_FRAMES` stereo pairs. */
  process(frames: i32, mixRate: f64): Floats {
    if (mixRate !== this.ownRate) this.submit(Command.SampleRate, NOW, mixRate, 0, 0);
    INPUT_BLOCK.pairs = this.input;
    INPUT_BLOCK.firstFrame = this.clock.frame;
    INPUT_BLOCK.frames = frames;
    for (let done = 0; done < frames; done += BLOCK_FRAMES)
      this.processBlock(
        from(this.input, 2 * done),
        from(OUT, 2 * done),
        fewer(frames - done, BLOCK_FRAMES),
      );
    return OUT;
  }

  private processBlock(dry: Floats, out: Floats, frames: i32): void {
    const voiceList = this.instrument.voiceList;
    const bus = voiceList.bus;
    voiceList.render(frames);
    bus.widen(frames);
    for (let i = 0; i < frames; i++) {
      const wet = this.wetShare.at(this.clock.frame + i) as f32;
      const rest = (1.0 as f32) - wet;
      out[2 * i] = rest * dry[2 * i] + wet * bus.left[i];
      out[2 * i + 1] = rest * dry[2 * i + 1] + wet * bus.right[i];
    }
    this.clock.frame += frames;
  }
}
