import { addressOf } from "./buffers";
import { enterRegion, leaveRegion, memoryEnd } from "./bump-allocator";

const HEADER_BYTES: usize = 16;

/** The start of a block that is in use. The blocks are linked in the order of their addresses. */
class Block {
  end: usize = 0;
  /** The address of the next block, or 0 for the last. */
  next: usize = 0;
}

/** @inline */
function blockAt(address: usize): Block {
  return changetype<Block>(address);
}

/**
 * The memory from which an engine allocates its programs, voices, channels and effects as it plays.
 * All objects that are made between `open` and `close` share one block, and are freed together.
 * Pages that no block has reached are never touched, and so cost nothing.
 */
class Heap {
  /** The address of an empty block that heads the list, and is never freed. */
  first: usize = 0;
  /** There is no gap before the block at this address. */
  private packedUntil: usize = 0;
  private opened: usize = 0;

  /**
   * Makes all memory from `address` on the heap. After this, nothing may be allocated outside a
   * block.
   */
  startAt(address: usize): void {
    this.first = address;
    this.packedUntil = address;
    blockAt(address).end = address + HEADER_BYTES;
    blockAt(address).next = 0;
  }

  /** The address at which the last block ends. */
  top(): usize {
    let block = blockAt(this.packedUntil);
    while (block.next !== 0) block = blockAt(block.next);
    return block.end;
  }

  /** Opens a block in the first gap of at least `bytes`. Returns false if there is none. */
  open(bytes: f64): bool {
    while (blockAt(this.packedUntil).next === blockAt(this.packedUntil).end)
      this.packedUntil = blockAt(this.packedUntil).next;
    for (let address = this.packedUntil; address !== 0; address = blockAt(address).next) {
      const before = blockAt(address);
      const gapEnd = before.next !== 0 ? before.next : memoryEnd();
      if (((gapEnd - before.end) as f64) < bytes + ((2 * HEADER_BYTES) as f64)) continue;
      this.opened = before.end;
      blockAt(this.opened).next = before.next;
      before.next = this.opened;
      enterRegion(this.opened + HEADER_BYTES, this.opened + HEADER_BYTES + (bytes as usize));
      return true;
    }
    return false;
  }

  /**
   * Shrinks the open block to what was used. Returns the size that `open` would need for the same
   * objects.
   */
  close(): f64 {
    const end = (leaveRegion() + HEADER_BYTES - 1) & ~(HEADER_BYTES - 1);
    blockAt(this.opened).end = end;
    return (end - this.opened - HEADER_BYTES) as f64;
  }

  /** Frees the block that holds `object`. */
  free<T>(object: T): void {
    let before = blockAt(this.first);
    while (blockAt(before.next).end < addressOf(object)) before = blockAt(before.next);
    before.next = blockAt(before.next).next;
    if (addressOf(before) < this.packedUntil) this.packedUntil = addressOf(before);
  }
}

export const HEAP: Heap = new Heap();
