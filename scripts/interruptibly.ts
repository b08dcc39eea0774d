interface Scheduler {
  interruptibly<Result>(work: () => Result): Result;
}

/**
 * Runs long work while letting Godot's other threads in, from its start and at any point of it. The
 * work must change nothing that another thread can reach. Under Node it is a plain call.
 */
export function interruptibly<Result>(work: () => Result): Result {
  const { timbrelHost } = globalThis as { timbrelHost?: Scheduler };
  return timbrelHost ? timbrelHost.interruptibly(work) : work();
}

/** Lets waiting threads in now. What they can reach must be consistent. */
export function letOthersIn(): void {
  interruptibly(() => {});
}
