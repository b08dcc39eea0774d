import { singleton, type Variant } from "../../binding";
import { Message } from "../../sequence/midi-numbers";
import { button, on, row, toggle } from "../widgets/controls";
import { Keyboard, type KeyboardPlayer } from "../widgets/keyboard";

/**
 * These keys play semitones upwards from the middle octave's C. They are named by their places on a
 * US keyboard.
 */
const NOTE_KEYS = "AWSEDFTGYHUJKOLP";
const OCTAVE_KEYS: Record<string, number> = { Z: -1, X: 1 };
const HIGHEST_START = 84;

export interface Playable extends KeyboardPlayer {
  handleMidi(event: Variant): void;
}

/** The keyboard, played by the mouse, the computer's keys and MIDI. */
export class Keys {
  readonly root: Variant;
  private readonly keyboard: Keyboard;
  /** The note that each computer key began, which an octave shift does not change. */
  private readonly pressed = new Map<string, number>();
  private readonly midiNotes = new Set<number>();

  /** `instrument` returns what the visible page plays. */
  constructor(private readonly instrument: () => Playable) {
    this.keyboard = new Keyboard({
      press: (note) => instrument().press(note),
      lift: (note) => instrument().lift(note),
      isDown: (note) => instrument().isDown(note) || this.midiNotes.has(note),
    });
    this.keyboard.root.call(
      "set_tooltip_text",
      "With the focus in this panel, the keys from A to L play too, and Z and X shift the octave.",
    );
    // MIDI is only opened on request, since Godot logs an error on a system that has none.
    const midi = toggle(
      "Midi",
      { text: "MIDI", tooltip: "Play from a MIDI keyboard." },
      false,
      (isOn) => singleton("OS").call(isOn ? "open_midi_inputs" : "close_midi_inputs"),
    );
    this.root = row(
      button("OctaveDown", { icon: "ArrowLeft", tooltip: "An octave down (Z)." }, () =>
        this.shift(-1),
      ),
      this.keyboard.root,
      button("OctaveUp", { icon: "ArrowRight", tooltip: "An octave up (X)." }, () => this.shift(1)),
      midi,
    );
    on(this.root, "visibility_changed", () => this.liftAll());
  }

  /** Returns whether the event was handled. */
  handle(event: Variant, takesKeys: boolean): boolean {
    const isTaken = event.call("is_class", "InputEventMIDI")
      ? this.playMidi(event)
      : this.playKey(event, takesKeys);
    if (isTaken) this.keyboard.root.call("queue_redraw");
    return isTaken;
  }

  /** Releases all held notes. Call it when the keys' release events will go elsewhere. */
  liftAll(): void {
    for (const note of this.pressed.values()) this.instrument().lift(note);
    this.pressed.clear();
    this.keyboard.root.call("queue_redraw");
  }

  private playMidi(event: Variant): boolean {
    const [message, pitch, velocity] = ["message", "pitch", "velocity"].map((name) =>
      event.get<number>(name),
    );
    if (message === Message.NoteOn && velocity > 0) this.midiNotes.add(pitch);
    else if (message === Message.NoteOn || message === Message.NoteOff)
      this.midiNotes.delete(pitch);
    this.instrument().handleMidi(event);
    return true;
  }

  private playKey(event: Variant, takesKeys: boolean): boolean {
    const letter = String.fromCharCode(Math.min(event.get<number>("physical_keycode"), 127));
    const note = this.pressed.get(letter);
    if (note !== undefined) {
      if (!event.get("pressed") && this.pressed.delete(letter)) this.instrument().lift(note);
      return true;
    }
    if (
      !takesKeys ||
      !event.get("pressed") ||
      event.get("echo") ||
      event.call("get_modifiers_mask") !== 0
    )
      return false;
    if (letter in OCTAVE_KEYS) this.shift(OCTAVE_KEYS[letter]);
    if (!NOTE_KEYS.includes(letter)) return letter in OCTAVE_KEYS;
    const struck = this.keyboard.lowestNote + 12 + NOTE_KEYS.indexOf(letter);
    this.pressed.set(letter, struck);
    this.instrument().press(struck);
    return true;
  }

  private shift(octaves: number): void {
    const { keyboard } = this;
    keyboard.lowestNote = Math.min(Math.max(keyboard.lowestNote + 12 * octaves, 0), HIGHEST_START);
    keyboard.root.call("queue_redraw");
  }
}
