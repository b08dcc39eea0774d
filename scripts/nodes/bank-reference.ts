import { GodotObject, isInstanceOf, type Variant } from "../binding";
import { refuse } from "../checks";
import type { ZoneSource, ZoneTable } from "../graph/signal";
import type { Bank } from "../sequence/bank";

/** A SynthBank as a graph's argument. It keeps the resource alive, and is what the graph saves. */
export class BankReference implements ZoneSource {
  private readonly bank: Bank<Variant>;

  constructor(readonly resource: Variant) {
    this.bank = (GodotObject.of(resource) as GodotObject & { bank: Bank<Variant> }).bank;
  }

  zoneTable(program: number, variation: number): ZoneTable {
    return this.bank.zoneTable(program, variation);
  }
}

export function referToBank(value: unknown, name: string): BankReference | null {
  if (value === null) return null;
  return isInstanceOf(value, "SynthBank")
    ? new BankReference(value)
    : refuse(name, value, "a SynthBank");
}
