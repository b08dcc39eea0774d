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

/** Which of a voice's units have work to do. What stands still, or is not heard, is left out. */
export class Schedule {
  readonly rendering: UnitList;
  private readonly moving: UnitList;

  /** `amplifier` plans like any other, but does not render. */
  constructor(
    private readonly units: Unit[],
    private readonly amplifier: Unit | null,
  ) {
    this.rendering = new UnitList(units.length);
    this.moving = new UnitList(units.length);
  }

  /** Plans every unit, and picks those to attend to until `horizon`. Returns the next frame to plan. */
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
    this.rendering.length = 0;
    for (let i = 0; i < units.length; i++) {
      const unit = units[i];
      if (unit.out.isNeeded && unit.dueFrame < horizon) this.moving.push(unit);
      if (!unit.out.isAudio || !unit.out.isNeeded) continue;
      due = lesser(due, unit.dueFrame);
      if (unit !== this.amplifier && unit.rendersAudio(now)) this.rendering.push(unit);
    }
    return due;
  }

  /** Only audio sets the pace: a line plans again when audio that depends on it does. */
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
