import type { Doubles } from "../buffers";
import { greater, smoothstep } from "../dsp/math";
import { SCRATCH_A, Signal } from "../signal";
import { Multiply } from "../units/arithmetic";
import type { Unit } from "../units/unit";
import type { Bus } from "./bus";
import { type Chain, findChain } from "./chain";

const QUIET_LEVEL: f64 = 1e-5;

/** The audio-rate half of a voice: runs its audio units between two plans, and adds them to a bus. */
export class Renderer {
  /** From 0 to 1, for a voice that takes over from another. */
  readonly fadeIn: Signal = new Signal();
  listensForQuiet: bool = false;
  /** These two are kept only while it listens for quiet. */
  lastLoudFrame: f64 = 0;
  peak: f64 = 0;
  private readonly units: Unit[] = [];
  /** Most voices end by multiplying with a line. That is done while adding to the bus. */
  private level: Signal = new Signal();
  private chain: Chain | null = null;

  constructor(
    allUnits: Unit[],
    private left: Signal,
    private right: Signal,
  ) {
    for (let i = 0; i < allUnits.length; i++) {
      if (allUnits[i].out.isAudio) this.units.push(allUnits[i]);
    }
    this.level.hold(1);
    if (left === right && this.units.length > 0) {
      this.absorbAmplifier();
      this.chain = findChain(this.units, this.left, this.level);
    }
  }

  plan(now: f64): void {
    const chain = this.chain;
    if (chain !== null) chain.plan(now);
  }

  /** The chain, if it can do all of the work until the next plan. */
  readyChain(now: f64): Chain | null {
    const chain = this.chain;
    const isBare = !this.listensForQuiet && this.fadeIn.isSteady(now);
    return chain !== null && isBare && chain.isReady ? chain : null;
  }

  render(bus: Bus, offset: i32, now: f64, frames: i32): void {
    const chain = this.readyChain(now);
    if (chain !== null) {
      chain.addTo(bus.left, offset, now, frames);
      return;
    }
    const units = this.units;
    for (let i = 0; i < units.length; i++) {
      const unit = units[i];
      unit.render(now, frames);
      unit.out.target = unit.out.samples[frames - 1];
    }
    this.addTo(bus.left, offset, this.left, now, frames);
    if (bus.isStereo) this.addTo(bus.right, offset, this.right, now, frames);
  }

  private absorbAmplifier(): void {
    const last = this.units[this.units.length - 1];
    if (!(last instanceof Multiply) || last.out !== this.left) return;
    const a = (last as Multiply).a;
    const b = (last as Multiply).b;
    if (a.isAudio && b.isAudio) return;
    this.units.pop();
    this.level = a.isAudio ? b : a;
    this.left = a.isAudio ? a : b;
    this.right = this.left;
  }

  private addTo(sum: Doubles, offset: i32, signal: Signal, now: f64, frames: i32): void {
    const samples = signal.read(SCRATCH_A, now, frames);
    const level = this.level.base(now);
    const slope = this.level.slopeAt(now);
    let elapsed = now - this.level.startFrame;
    if (!this.listensForQuiet && this.fadeIn.isSteady(now)) {
      for (let i = 0; i < frames; i++) sum[offset + i] += samples[i] * (level + slope * elapsed++);
      return;
    }
    for (let i = 0; i < frames; i++) {
      const frame = now + i;
      const sample = samples[i] * (level + slope * elapsed++);
      sum[offset + i] += sample * smoothstep(this.fadeIn.at(frame));
      this.peak = greater(this.peak, Math.abs(sample));
      if (Math.abs(sample) > QUIET_LEVEL && frame > this.lastLoudFrame) this.lastLoudFrame = frame;
    }
  }
}
