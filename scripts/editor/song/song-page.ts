import type { Variant } from "../../binding";
import { Message } from "../../sequence/midi-numbers";
import { saveFile, writeWav } from "../sound/files";
import { streamProperty } from "../sound/players";
import type { Playable } from "../studio/keys";
import type { KeyTarget } from "../studio/shortcuts";
import { StreamToolbar } from "../studio/stream-toolbar";
import { button, control, FILL_BOTH, toggle } from "../widgets/controls";
import { Roll } from "./roll";
import type { SongDocument } from "./song-document";
import { SongPlayer } from "./song-player";
import { SongTools } from "./song-tools";
import { TrackList } from "./track-list";

const MIDI_VELOCITIES = 127;

/** Tracks, a piano roll and a ruler, for writing a song with no code. */
export class SongPage {
  readonly root: Variant;
  readonly toolbar: StreamToolbar;
  /** What the keyboard plays on this page. */
  readonly instrument: Playable;
  private readonly player: SongPlayer;
  private readonly roll: Roll;
  private readonly tracks: TrackList;
  private readonly tools: SongTools;
  private readonly record: Variant;
  private readonly keys = toggle(
    "ShowKeys",
    { icon: "Keyboard", tooltip: "Show the keyboard. The keys from A to L play without it too." },
    false,
    () => {},
  );

  constructor(private readonly document: SongDocument) {
    this.root = control("VBoxContainer", { name: "SongPage", ...FILL_BOTH });
    const player = new SongPlayer(document, this.root, () => this.roll.grid);
    this.player = player;
    this.roll = new Roll(document, player);
    this.tracks = new TrackList(document, player);
    this.tools = new SongTools(document, this.roll, () => this.toolbar.askToSave());
    this.record = toggle(
      "Record",
      {
        text: "Rec",
        tooltip: "Record the keys or MIDI into this track, after a count-in of one bar.",
      },
      false,
      (isOn) => (isOn ? player.record() : player.endTake()),
    );
    this.toolbar = new StreamToolbar(document, {
      transport: [
        button("PlaySong", { icon: "Play", tooltip: "Play from the start (Space)." }, () =>
          player.play(0),
        ),
        button("StopSong", { icon: "Stop", tooltip: "Stop." }, () => player.stop()),
        this.record,
        this.keys,
      ],
      exports: [
        button("ExportMidi", { text: "MIDI", tooltip: "Export a MIDI file." }, () =>
          this.toolbar.askForFile("Export the Song", "mid", "*.mid;MIDI files", (path) =>
            saveFile(path, () => document.subject.call("save_midi", path)),
          ),
        ),
        button(
          "ExportSongWav",
          { text: "WAV", tooltip: "Export a WAV file. If the song loops, so does that." },
          () =>
            this.toolbar.askForFile("Export the Song", "wav", "*.wav;WAV files", (path) =>
              this.exportWav(path),
            ),
        ),
      ],
      isTarget: (node) => streamProperty(node) !== undefined,
      readOnlyState: "read only",
    });
    this.root.call("add_child", this.tools.root);
    this.root.call(
      "add_child",
      control("HSplitContainer", FILL_BOTH, this.tracks.root, this.roll.root),
    );
    this.instrument = {
      press: (key) => player.press(key, this.roll.gestures.velocity),
      lift: (key) => player.lift(key),
      isDown: (key) => player.isDown(key),
      handleMidi(event) {
        const [message, key, velocity] = ["message", "pitch", "velocity"].map((name) =>
          event.get<number>(name),
        );
        if (message === Message.NoteOn && velocity > 0)
          player.press(key, velocity / MIDI_VELOCITIES);
        else if (message === Message.NoteOn || message === Message.NoteOff) player.lift(key);
      },
    };
  }

  keyTarget(): KeyTarget {
    return this.roll.keyTarget();
  }

  showsKeys(): boolean {
    return this.keys.call("is_pressed");
  }

  /** This is called each frame while the control is visible. */
  update(): void {
    this.player.update();
    for (const part of [this.toolbar, this.tools, this.tracks, this.roll]) part.update();
    this.record.call("set_pressed_no_signal", this.player.isRecording());
  }

  /** Stops playing. Call it when the page is hidden. */
  stop(): void {
    this.player.stop();
  }

  private exportWav(path: string): void {
    const { subject: stream, song } = this.document;
    const wav = stream.call<Variant | null>(song.loop ? "bake_loop" : "bake");
    if (wav) saveFile(path, () => writeWav(wav, path));
  }
}
