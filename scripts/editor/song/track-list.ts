import { loadResource, titleOf, type Value, type Variant } from "../../binding";
import { DRUMS } from "../../engine/song/protocol";
import { programName } from "../../sequence/bank";
import type { Track } from "../../sequence/track";
import { allPatches, loadPatch, titleOfFile } from "../sound/library";
import {
  button,
  clearChildren,
  control,
  EXPAND,
  FILL_BOTH,
  MOUSE_IGNORE,
  MOUSE_PASS,
  pointOf,
  row,
  SCROLL_DISABLED,
  scaled,
  sizeOf,
  slider,
  TRIM_ELLIPSIS,
  toast,
  toggle,
  trackColor,
  vector,
} from "../widgets/controls";
import { acceptPatches } from "../widgets/dropping";
import { SearchPopup } from "../widgets/search-popup";
import type { Entry } from "../widgets/search-tree";
import { TextPrompt } from "../widgets/text-prompt";
import { instrumentName, type SongDocument } from "./song-document";
import type { SongPlayer } from "./song-player";

const PROGRAM_KEY = "program:";
const PROGRAM_ENTRIES: Entry[] = [DRUMS, ...Array(DRUMS).keys()].map((program) => ({
  group: "The Song's Bank",
  title: programName(program),
  tooltip:
    program === DRUMS
      ? "A whole kit, with a drum on each row."
      : `Program ${program} of General MIDI.`,
  key: `${PROGRAM_KEY}${program}`,
}));
const LEVELS = {
  volume: { min_value: 0, max_value: 2 },
  pan: { min_value: -1, max_value: 1 },
  reverb: { min_value: 0, max_value: 1 },
};
const METER_DECIBELS = 54;
/** The share of the meter's length by which it falls each frame. */
const METER_FALL = 0.02;

interface TrackRow {
  readonly name: Variant;
  readonly mute: Variant;
  readonly meter: Variant;
  /** The meter's level, from 0 to 1. */
  level: number;
}

/** The song's tracks as rows. The current one is open, and shows its instrument and its levels. */
export class TrackList {
  readonly root: Variant;
  private readonly list = control("VBoxContainer", {
    name: "Rows",
    ...FILL_BOTH,
    "theme_override_constants/separation": 0n,
  });
  private readonly instruments = new SearchPopup("Instruments", "Search instruments", true);
  private readonly prompt = new TextPrompt();
  private rows: TrackRow[] = [];
  private sliders: [name: string, slider: Variant][] = [];
  private shownKey = "";

  constructor(
    private readonly document: SongDocument,
    private readonly player: SongPlayer,
  ) {
    const add = button(
      "AddTrack",
      { icon: "Add", text: "Add Track", tooltip: "Add a track." },
      () => document.addTrack(),
    );
    const scroller = control(
      "ScrollContainer",
      { horizontal_scroll_mode: SCROLL_DISABLED, ...FILL_BOTH },
      this.list,
    );
    this.root = control(
      "VBoxContainer",
      { name: "Tracks", custom_minimum_size: vector(scaled(190), 0) },
      scroller,
      row(add),
      this.instruments.root,
      this.prompt.root,
    );
  }

  /** This is called each frame while the control is visible. */
  update(): void {
    const {
      song: { tracks },
      current,
      track,
    } = this.document;
    const key = `${current} ${trackColor(0)} ${tracks.map((each) => `${each.id} ${each.name} ${each.program} ${each.patch?.objectId()}`)}`;
    if (key !== this.shownKey) this.build(tracks, current);
    this.shownKey = key;
    const peaks = this.player.takePeaks();
    for (const [index, shown] of this.rows.entries()) {
      shown.mute.call("set_pressed_no_signal", tracks[index].mute);
      const level = Math.min(
        Math.max(
          1 + (20 * Math.log10(peaks[index] ?? 0)) / METER_DECIBELS,
          shown.level - METER_FALL,
          0,
        ),
        1,
      );
      if (level !== shown.level)
        shown.meter.call("set_size", vector(level * sizeOf(shown.name)[0], sizeOf(shown.name)[1]));
      shown.level = level;
    }
    for (const [name, widget] of this.sliders)
      widget.call("set_value_no_signal", Reflect.get(track ?? {}, name));
  }

  private build(tracks: readonly Track<Variant>[], current: number): void {
    clearChildren(this.list);
    this.sliders = [];
    this.rows = tracks.map((track, index) => {
      const { document, player } = this;
      const meter = control("ColorRect", {
        name: "Meter",
        color: trackColor(index, 0.3),
        mouse_filter: MOUSE_IGNORE,
      });
      const name = toggle(
        "Name",
        {
          text: track.name || instrumentName(track),
          tooltip: "Edit this track's notes. Drop a patch here to play it with that.",
        },
        index === current,
        () => {
          document.current = index;
          name.call("set_pressed_no_signal", true);
        },
      );
      const look = {
        size_flags_horizontal: EXPAND,
        text_overrun_behavior: TRIM_ELLIPSIS,
        alignment: 0,
        theme_type_variation: "FlatButton",
        "theme_override_colors/font_color": trackColor(index),
        "theme_override_colors/font_pressed_color": trackColor(index),
      };
      for (const [property, value] of Object.entries(look)) name.call("set", property, value);
      name.call("add_child", meter);
      const mute = toggle("Mute", { icon: "AudioBusMute", tooltip: "Mute." }, track.mute, (isOn) =>
        document.setTrack(index, "Set Mute", { mute: isOn }),
      );
      const solo = toggle(
        "Solo",
        { icon: "AudioBusSolo", tooltip: "Hear this track alone, here in the editor." },
        player.solos.has(track.id),
        (isOn) => {
          if (isOn) player.solos.add(track.id);
          else player.solos.delete(track.id);
        },
      );
      const root = control(
        "VBoxContainer",
        { name: `Track${index}`, mouse_filter: MOUSE_PASS },
        row(name, mute, solo),
        ...(index === current ? this.details(track, index) : []),
      );
      for (const widget of [root, name])
        acceptPatches(widget, (path) => this.setInstrument(index, path));
      this.list.call("add_child", root);
      return { name, mute, meter, level: 0 };
    });
  }

  private details(track: Track<Variant>, index: number): Variant[] {
    const { document } = this;
    const instrument = button(
      "Instrument",
      { text: instrumentName(track), tooltip: "Choose an instrument." },
      () => {
        this.instruments.list.setEntries([...PROGRAM_ENTRIES, ...allPatches()]);
        this.instruments.open(...pointOf(instrument.call("get_screen_position")), ({ key }) =>
          this.setInstrument(index, key),
        );
      },
    );
    instrument.call("set_h_size_flags", EXPAND);
    instrument.call("set_text_overrun_behavior", TRIM_ELLIPSIS);
    const rename = button("Rename", { icon: "Rename", tooltip: "Rename the track." }, () => {
      if (document.checkEditable())
        this.prompt.ask("Rename the Track", track.name, (name) =>
          document.setTrack(index, "Set Name", { name }),
        );
    });
    const remove = button("Remove", { icon: "Remove", tooltip: "Remove the track." }, () =>
      document.removeTrack(index),
    );
    this.sliders = Object.entries(LEVELS).map(([name, range]) => [
      name,
      slider({ name: titleOf(name), step: 0.01, ...range }, (value) =>
        document.setTrack(index, `Set ${titleOf(name)}`, { [name]: value }, true),
      ),
    ]);
    return [row(instrument, rename, remove), ...this.sliders.map(([, widget]) => widget)];
  }

  /** Gives a track the instrument for `key`, which is a path or an entry's key. */
  private setInstrument(index: number, key: string): void {
    const values: Record<string, Value> = { patch: null };
    if (key.startsWith(PROGRAM_KEY)) values.program = BigInt(key.slice(PROGRAM_KEY.length));
    else values.patch = loadPatch(key)?.object;
    if (values.patch === undefined) toast(`${titleOfFile(key)} is not a SynthPatch.`, true);
    else if (values.patch && this.document.isImported() && !loadResource(key))
      toast(
        "An import option can only name a file. Choose the SoundFont as the file's Bank in the Import dock.",
        true,
      );
    else this.document.setTrack(index, "Set Instrument", values);
  }
}
