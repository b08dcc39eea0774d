import { addressOf, type Doubles, doubles, type Floats, floats } from "./buffers";
import { partBytes, readPart } from "./host";

const FIRST_WORD: Doubles = doubles(1);

/** Takes the host's parts in order. What is built in between keeps its address, whatever follows. */
export class Parts {
  private index: i32 = 0;

  peek(): f64 {
    readPart(this.index, addressOf(FIRST_WORD), 8);
    return FIRST_WORD[0];
  }

  floats(): Floats {
    const bytes = partBytes(this.index);
    const part = floats(bytes >> 2);
    readPart(this.index++, addressOf(part), bytes);
    return part;
  }

  doubles(): Doubles {
    return changetype<Doubles>(this.floats());
  }
}
