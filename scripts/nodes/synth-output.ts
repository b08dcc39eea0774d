// The properties that say how a synth is heard.

import {
  enumOf,
  float,
  type GodotObject,
  Hint,
  host,
  nodePath,
  type Property,
  STRING_NAME,
  singleton,
} from "../binding";
import type { Choices } from "../checks";
import { PLAYER_CLASSES } from "./playback/speaker";
import { OutputMode, type Transport } from "./playback/transport";
import { SAMPLE_RATE } from "./sample-rate";

export interface OutputOwner extends GodotObject {
  readonly transport: Transport;
  readonly sampleRate: number;
  setSampleRate(rate: number): void;
  setOutputMode(mode: OutputMode): void;
  updateWarnings(): void;
}

export const OUTPUT_MODES: Choices = {
  name: "OutputMode",
  prefix: "OUTPUT_",
  values: {
    GENERATOR: "Fills an AudioStreamGeneratorPlayback each frame, `latency` ahead of the mixer.",
    AUDIO_THREAD: "Renders in Godot's mixer: the least lag, and a stalled game loses no sound.",
    MANUAL: "Makes no sound. Only `render()` moves it on.",
  },
};

/** The hidden player is a node, which only the main thread may touch. */
function applyMix({ self, transport }: OutputOwner): void {
  if (host.isMainThread()) transport.speaker.applyMix();
  else if (transport.isInTree())
    host.callable(self, () => transport.speaker.applyMix()).call("call_deferred");
}

const ROWS: Omit<Property<OutputOwner>, "group">[] = [
  {
    name: "volume_db",
    type: float({ min: -80, max: 24, unit: "dB", step: 0.01 }),
    help: "The volume of the synth's own hidden player.",
    get: ({ transport }) => transport.speaker.volumeDb,
    set: (synth, volumeDb) => {
      synth.transport.speaker.volumeDb = volumeDb as number;
      applyMix(synth);
    },
  },
  {
    name: "bus",
    type: { ...STRING_NAME, hint: Hint.Enum, hintString: "Master" },
    help: "The bus of the synth's own hidden player. As for any player, an unknown one is Master.",
    get: ({ transport }) => transport.speaker.bus,
    set: (synth, bus) => {
      synth.transport.speaker.bus = bus as string;
      applyMix(synth);
    },
  },
  {
    name: "player",
    type: nodePath(PLAYER_CLASSES),
    help:
      "A player to sound through instead, such as an AudioStreamPlayer3D. The synth starts and " +
      "stops it, and gives its stream back when silent.",
    get: ({ transport }) => transport.speaker.path,
    set: (synth, path) => {
      if (path === synth.transport.speaker.path) return;
      synth.transport.speaker.path = path as string;
      synth.transport.reopen();
      synth.updateWarnings();
    },
  },
  {
    name: "output_mode",
    type: enumOf("Synth", OUTPUT_MODES),
    help: "Where the samples are rendered.",
    get: ({ transport }) => transport.mode,
    set: (synth, mode) => synth.setOutputMode(mode as OutputMode),
  },
  {
    name: "latency",
    type: float({ min: 0.001, max: 1, unit: "s" }),
    help: "Audio kept queued in generator mode. More is kept if the driver or frame rate needs it.",
    get: ({ transport }) => transport.latencySeconds,
    set: ({ transport }, seconds) => {
      transport.latencySeconds = seconds as number;
    },
  },
  {
    name: "sample_rate",
    type: SAMPLE_RATE,
    help: "The rate that the synth renders at: 8000 to 192000, or 0 for Godot's mix rate.",
    get: (synth) => synth.sampleRate,
    set: (synth, rate) => synth.setSampleRate(rate as number),
  },
];

export const OUTPUT_PROPERTIES: Property<OutputOwner>[] = ROWS.map((row) => ({
  ...row,
  group: "Output",
}));

export function isOutputUsed({ mode, speaker }: Transport, name: string): boolean {
  if (name === "latency") return mode === OutputMode.Generator;
  if (name === "player") return mode !== OutputMode.Manual;
  if (name === "volume_db" || name === "bus")
    return mode !== OutputMode.Manual && speaker.path === "";
  return true;
}

export function busNames(): string[] {
  const server = singleton("AudioServer");
  const count = server.call<number>("get_bus_count");
  return Array.from({ length: count }, (_, bus) => server.call("get_bus_name", bus));
}
