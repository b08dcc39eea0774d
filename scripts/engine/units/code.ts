import type { Doubles, Floats } from "../buffers";
import { Machine } from "../code/machine";
import { CodeHeader, FIRST_INPUT_REGISTER, MAX_CODE_INPUTS } from "../code/protocol";
import { clamp, lesser } from "../dsp/math";
import { report } from "../host";
import type { Program } from "../program";
import { Report } from "../protocol";
import type { VoiceState } from "../voices/state";
import { Unit } from "./unit";

/** A finite result is clamped to this, so that the units after it cannot overflow. */
const LARGEST_RESULT: f64 = 1e9;
/** An oscillator takes about as long as this many additions of a program. */
const WORK_OF_OSCILLATOR: f64 = 2.0;

/** Runs a user's program in each frame. Its inputs are its arguments after the table. */
export class Code extends Unit {
  private readonly machine: Machine;
  private readonly resultRegister: i32;
  /** The rate that the note's setup ran at, or 0 if it has yet to run. */
  private rate: f64 = 0;
  /** This has a bit for each input that is audio or a moving line. */
  private movingInputs: i32 = 0;
  private hasNewPlan: bool = false;

  constructor(
    voice: VoiceState,
    buffer: Floats,
    private readonly ordinal: i32,
    private readonly program: Program,
    private readonly table: Doubles,
  ) {
    super(voice);
    this.machine = new Machine(table);
    this.resultRegister = table[CodeHeader.Result] as i32;
    this.renderInto(buffer);
  }

  override reset(_now: f64): void {
    this.rate = 0;
  }

  override plan(now: f64): f64 {
    this.hasNewPlan = true;
    if (this.voice.isFullPlan) this.machine.flushDenormals();
    let due = Infinity;
    for (let i = 1; i <= MAX_CODE_INPUTS; i++)
      due = lesser(due, this.inputs[i].breakpointAfter(now));
    return due;
  }

  override cost(): f64 {
    return 1.0 + this.table[CodeHeader.Work] / WORK_OF_OSCILLATOR;
  }

  override hasTail(): bool {
    return true;
  }

  /** Its arrays may be delay lines. */
  override tailSeconds(_now: f64): f64 {
    return (this.machine.floatCount as f64) / this.voice.clock.rate;
  }

  override render(now: f64, frames: i32): void {
    if (this.hasNewPlan) this.takeSteadyInputs(now);
    const machine = this.machine;
    const registers = machine.registers;
    const moving = this.movingInputs;
    const out = this.out.samples;
    let i = 0;
    for (; i < frames && !this.voice.hasFailed; i++) {
      for (let input = 0; moving >> input !== 0; input++)
        if ((moving >> input) & 1)
          registers[FIRST_INPUT_REGISTER + input] = this.inputs[1 + input].sample(i, now + i);
      machine.runFrame();
      const result = registers[this.resultRegister];
      if (Math.abs(result) < Infinity)
        out[i] = clamp(result, -LARGEST_RESULT, LARGEST_RESULT) as f32;
      else this.fail(i);
    }
    for (; i < frames; i++) out[i] = 0;
  }

  private fail(index: i32): void {
    this.out.samples[index] = 0;
    this.voice.hasFailed = true;
    if (!this.program.hasFailed) report(Report.NotFinite, 0, 0, 0, 0);
    this.program.hasFailed = true;
  }

  /** This waits for the first frame, since a playback only learns its rate after its note has started. */
  private takeSteadyInputs(now: f64): void {
    const machine = this.machine;
    let hasChanged = this.rate !== this.voice.clock.rate;
    if (hasChanged) {
      this.rate = this.voice.clock.rate;
      this.movingInputs = 0;
      machine.start(this.rate, this.voice.seedFor(this.ordinal));
    }
    let moving = 0;
    for (let i = 0; i < MAX_CODE_INPUTS; i++) {
      const input = this.inputs[1 + i];
      if (!input.isSteady(now)) moving |= 1 << i;
      else if (machine.registers[FIRST_INPUT_REGISTER + i] !== input.target) {
        machine.registers[FIRST_INPUT_REGISTER + i] = input.target;
        hasChanged = true;
      }
    }
    if (moving !== this.movingInputs) machine.setMovingInputs(moving);
    if (moving !== this.movingInputs || hasChanged) machine.runSteady();
    this.movingInputs = moving;
    this.hasNewPlan = false;
  }
}
