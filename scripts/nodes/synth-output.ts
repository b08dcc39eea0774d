// The properties that say how a synth is heard.

import { enumOf, float, type Property } from "../binding";
import type { Choices } from "../checks";
import { OutputMode, type Transport } from "./playback/transport";
import { type PlayerOwner, playerProperties } from "./player-properties";
import { SAMPLE_RATE } from "./sample-rate";

export interface OutputOwner extends PlayerOwner {
  readonly transport: Transport;
  readonly sampleRate: number;
  setSampleRate(rate: number): void;
  setOutputMode(mode: OutputMode): void;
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

const ROWS: Omit<Property<OutputOwner>, "group">[] = [
  ...playerProperties("synth"),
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

export function isOutputUsed({ mode, playerController }: Transport, name: string): boolean {
  if (name === "latency") return mode === OutputMode.Generator;
  if (name === "player") return mode !== OutputMode.Manual;
  if (name === "volume_db" || name === "bus")
    return mode !== OutputMode.Manual && playerController.path === "";
  return true;
}
