import { lesser } from "../dsp/math";
import type { Signal } from "../signal";
import type { Unit } from "../units/unit";

/** Some of a voice's units, in the program's order. */
export class UnitList {
  length: i32 = 0;
  readonly units: StaticArray<Unit>;

  constructor(capacity: i32) {
    this.units = new StaticArray<Unit>(capacity);
  }

  /** @inline */
  push(unit: Unit): void {
    this.units[this.length++] = unit;
  }
}

/**
 * Lists the units of a voice that have work to do. Those that are steady or inaudible are left out.
 */
export class Schedule {
  readonly rendering: UnitList;
  private readonly moving: UnitList;
  /** The audio units that the output depends on, whether they render or not. */
  private readonly audible: UnitList;

  constructor(private readonly units: Unit[]) {
    this.rendering = new UnitList(units.length);
    this.audible = new UnitList(units.length);
    this.moving = new UnitList(units.length);
  }

  /**
   * Plans every unit, and lists those that have work before the frame `horizon`. Returns the frame
   * of the next plan.
   */
  planAll(now: f64, horizon: f64, outputs: Signal[]): f64 {
    const units = this.units;
    for (let i = 0; i < units.length; i++) {
      const unit = units[i];
      unit.dueFrame = unit.plan(now);
      unit.out.isNeeded = false;
    }
    for (let i = 0; i < outputs.length; i++) outputs[i].isNeeded = true;
    for (let i = units.length - 1; i >= 0; i--) if (units[i].out.isNeeded) units[i].markNeeds(now);

    let due = horizon;
    this.moving.length = 0;
    this.audible.length = 0;
    this.rendering.length = 0;
    for (let i = 0; i < units.length; i++) {
      const unit = units[i];
      if (unit.out.isNeeded && unit.dueFrame < horizon) this.moving.push(unit);
      if (!unit.out.isAudio || !unit.out.isNeeded) continue;
      this.audible.push(unit);
      due = lesser(due, unit.dueFrame);
      if (!unit.isAbsorbed && unit.rendersAudio(now)) this.rendering.push(unit);
    }
    return due;
  }

  /** Works out each audio signal's `outputGain`, from the outputs backwards. It holds until the next plan. */
  findOutputGains(now: f64, outputs: Signal[]): void {
    const units = this.audible.units;
    const count = this.audible.length;
    for (let i = 0; i < count; i++) units[i].out.outputGain = 0;
    for (let i = 0; i < outputs.length; i++) outputs[i].outputGain = 1.0 / (outputs.length as f64);
    for (let i = count - 1; i >= 0; i--) units[i].passOutputGain(now);
  }

  /**
   * Plans the moving units that are due. Only audio units decide when the next plan is: a line is
   * planned along with the audio that reads it.
   */
  planMoving(now: f64, horizon: f64): f64 {
    const units = this.moving.units;
    const count = this.moving.length;
    let due = horizon;
    for (let i = 0; i < count; i++) {
      const unit = units[i];
      if (now >= unit.dueFrame) unit.dueFrame = unit.plan(now);
      if (unit.out.isAudio) due = lesser(due, unit.dueFrame);
    }
    return due;
  }
}
