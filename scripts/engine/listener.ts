import type { Report } from "./protocol";

/** Hears what the engine has to tell, on the thread that renders. */
export abstract class Listener {
  abstract hear(kind: Report, seconds: f64, note: f64): void;
}
