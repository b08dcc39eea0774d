/** A key that is down. */
export class Note {
  /** Tells apart two presses of one key. */
  serial: f64 = 0;
  /** MIDI number. */
  key: f64 = 0;
  hertz: f64 = 0;
  velocity: f64 = 0;
  followsFrequency: bool = false;
}
