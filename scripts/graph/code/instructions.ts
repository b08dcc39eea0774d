// Instructions, and the rewriting that makes a list of them faster. The interpreter's time goes to
// dispatching each one, and to results that pass through memory.

import { Opcode } from "../../engine/code/protocol";

export interface Instruction {
  readonly opcode: Opcode;
  target: number;
  readonly a: number;
  readonly b: number | Label;
  readonly c: number;
  isDropped?: boolean;
}

/** A place among the instructions that a jump leads to. */
export class Label {
  position = 0;
}

export type Step = Instruction | Label;

/** For each opcode, its form for the last result as `A`, and perhaps one for that result as `B`. */
const CHAINED_FORMS: Partial<Record<Opcode, readonly [Opcode, Opcode?]>> = {
  [Opcode.Add]: [Opcode.LastAdd, Opcode.LastAdd],
  [Opcode.Subtract]: [Opcode.LastSubtract, Opcode.SubtractLast],
  [Opcode.Multiply]: [Opcode.LastMultiply, Opcode.LastMultiply],
  [Opcode.MultiplyAdd]: [Opcode.LastMultiplyAdd, Opcode.LastMultiplyAdd],
  [Opcode.Approach]: [Opcode.LastApproach],
};

/** Returns one instruction that does the work of two, where only the second reads the first one's result. */
function fused(first: Instruction, second: Instruction): Instruction | undefined {
  if (second.a !== first.target && second.b !== first.target) return undefined;
  const other = second.a === first.target ? (second.b as number) : second.a;
  if (first.opcode === Opcode.Multiply && second.opcode === Opcode.Add)
    return { ...first, opcode: Opcode.MultiplyAdd, target: second.target, c: other };
  const isStep =
    first.opcode === Opcode.Subtract &&
    second.opcode === Opcode.MultiplyAdd &&
    first.b === second.c;
  return isStep ? { ...second, opcode: Opcode.Approach, a: first.a, b: other } : undefined;
}

function chained(step: Step, before: Step | undefined): Step {
  if (step instanceof Label || !before || before instanceof Label) return step;
  const [asA, asB] = CHAINED_FORMS[step.opcode] ?? [];
  if (before.opcode < Opcode.Add || before.opcode > Opcode.Approach) return step;
  if (asA && step.a === before.target) return { ...step, opcode: asA };
  return asB && step.b === before.target ? { ...step, opcode: asB, b: step.a } : step;
}

/** `otherReads` are the registers that are read outside these sections. Every result keeps its bits. */
export function streamlined(sections: readonly Step[][], otherReads: readonly number[]): Step[][] {
  const live = sections.map((section) =>
    section.filter((step) => step instanceof Label || !step.isDropped),
  );
  const reads = live
    .flat()
    .flatMap((step) =>
      step instanceof Label ? [] : [step.a, step.b, step.opcode === Opcode.Write && step.target],
    );
  const readCounts = new Map<unknown, number>();
  for (const register of [...reads, ...otherReads])
    readCounts.set(register, (readCounts.get(register) ?? 0) + 1);
  const fusedWith = (first: Step | undefined, second: Step): Instruction | undefined =>
    first &&
    !(first instanceof Label || second instanceof Label) &&
    readCounts.get(first.target) === 1
      ? fused(first, second)
      : undefined;
  return live.map((section) => {
    const steps: Step[] = [];
    for (const step of section) {
      steps.push(step);
      for (let both = fusedWith(steps.at(-2), step); both; both = fusedWith(steps.at(-2), both))
        steps.splice(-2, 2, both);
    }
    return steps.map((step, i) => chained(step, steps[i - 1]));
  });
}
