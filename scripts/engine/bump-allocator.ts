// Every object of the engine is allocated here, in order of address, and there is no garbage
// collector. Once the engine is built, the allocator is only pointed at regions of the heap, so that
// `new` never asks the host for memory. The host's memory may hold anything, and `new` clears it.

const ALIGNMENT: usize = 16;
const PAGE_BITS: usize = 16;

/** AssemblyScript expects these fields just before each object. */
class ObjectHeader {
  classId: i32 = 0;
  bytes: i32 = 0;
}

let next: usize = 0;
/** The end of the region that is being allocated from, or 0 outside a region. */
let regionEnd: usize = 0;
let nextOutsideRegion: usize = 0;

/** @inline */
function headerOf(object: usize): ObjectHeader {
  return changetype<ObjectHeader>(object - offsetof<ObjectHeader>());
}

export function memoryEnd(): usize {
  return (memory.size() as usize) << PAGE_BITS;
}

export function growMemoryTo(end: usize): void {
  if (end <= memoryEnd()) return;
  if (memory.grow((((end - memoryEnd()) >> PAGE_BITS) as i32) + 1) < 0)
    throw new Error("out of memory");
}

export function enterRegion(start: usize, end: usize): void {
  nextOutsideRegion = next;
  next = start;
  regionEnd = end;
}

/** Returns the address at which the region's objects end. */
export function leaveRegion(): usize {
  const end = next;
  next = nextOutsideRegion;
  regionEnd = 0;
  return end;
}

/** Allocates bytes without clearing them. @global */
export function __alloc(bytes: usize): usize {
  if (next === 0) next = __heap_base;
  const address = (next + offsetof<ObjectHeader>() + ALIGNMENT - 1) & ~(ALIGNMENT - 1);
  next = address + bytes;
  if (regionEnd === 0) growMemoryTo(next);
  else if (next > regionEnd) throw new Error("the region is too small");
  return address;
}

/** @global */
export function __new(bytes: usize, classId: u32): usize {
  const object = __alloc(bytes);
  headerOf(object).classId = classId as i32;
  headerOf(object).bytes = bytes as i32;
  memory.fill(object, 0, bytes);
  return object;
}

/** AssemblyScript calls this to grow an array. @global */
export function __renew(old: usize, bytes: usize): usize {
  const object = __new(bytes, headerOf(old).classId as u32);
  memory.copy(object, old, headerOf(old).bytes as usize);
  return object;
}

/**
 * AssemblyScript calls this write barrier for a garbage collector, which the engine does not have.
 * @global
 */
export function __link(_parent: usize, _child: usize, _expectsMore: bool): void {}
