// sfxr's sounds: jsfxr's JSON, codes and links, and the files of sfxr and gdfxr.

import { InputError, number, refuse } from "../checks";
import { SfxrWave, Slider } from "../engine/sfxr/protocol";
import { Graph } from "../graph/graph";
import { SFXR_LINES } from "../graph/sfxr-lines";
import { DEFAULT_SOUND } from "../parameters/table";

/** jsfxr's name for each `Slider`. */
const JSON_NAMES = [
  "wave_type",
  "p_env_attack",
  "p_env_sustain",
  "p_env_punch",
  "p_env_decay",
  "p_base_freq",
  "p_freq_limit",
  "p_freq_ramp",
  "p_freq_dramp",
  "p_vib_strength",
  "p_vib_speed",
  "p_arp_mod",
  "p_arp_speed",
  "p_duty",
  "p_duty_ramp",
  "p_repeat_speed",
  "p_pha_offset",
  "p_pha_ramp",
  "p_lpf_freq",
  "p_lpf_ramp",
  "p_lpf_resonance",
  "p_hpf_freq",
  "p_hpf_ramp",
  "sound_vol",
  "sample_rate",
];
/**
 * sfxr only uses the squares of these sliders, so a negative value in a random sound equals its
 * opposite.
 */
const SQUARED = [
  Slider.Attack,
  Slider.Sustain,
  Slider.Decay,
  Slider.Frequency,
  Slider.VibratoSpeed,
  Slider.LowpassResonance,
  Slider.HighpassCutoff,
];
const BASE_58 = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz";
/** A code has a byte for the wave, and a float for each slider before the volume. */
const CODE_BYTES = 1 + 4 * (Slider.Volume - 1);
export const MAX_SFXR_BYTES = 65536;

const [UNUSED_FLOAT, UNUSED_BYTE] = [-1, -2];
/**
 * These fields follow a file's version and wave. A number after a field is the file version that
 * added it.
 */
const FILE_FIELDS: [field: number, since?: number][] = [
  [Slider.Volume, 102],
  [Slider.Frequency],
  [Slider.MinFrequency],
  [Slider.Slide],
  [Slider.DeltaSlide, 101],
  [Slider.Duty],
  [Slider.DutySweep],
  [Slider.VibratoDepth],
  [Slider.VibratoSpeed],
  [UNUSED_FLOAT],
  [Slider.Attack],
  [Slider.Sustain],
  [Slider.Decay],
  [Slider.Punch],
  [UNUSED_BYTE],
  [Slider.LowpassResonance],
  [Slider.LowpassCutoff],
  [Slider.LowpassSweep],
  [Slider.HighpassCutoff],
  [Slider.HighpassSweep],
  [Slider.PhaserOffset],
  [Slider.PhaserSweep],
  [Slider.RepeatSpeed],
  [Slider.ChangeSpeed, 101],
  [Slider.ChangeAmount, 101],
];

/** What a patch needs besides its defaults. The sound ends by itself, so its note need not be held. */
export interface SfxrPatch {
  readonly graph: Graph;
  readonly lines: ReadonlyMap<string, number>;
  readonly duration: 0;
}

function patchOf(sliders: readonly unknown[], isJsfxr: boolean): SfxrPatch {
  const wave = sliders[Slider.Wave] ?? SfxrWave.Square;
  if (typeof wave !== "number" || SfxrWave[wave] === undefined)
    refuse("wave_type", wave, "0, 1, 2 or 3");
  const lines = SFXR_LINES.map(
    ({ name, initial, range = { min: 0, max: 1 } }, slider): [string, number] => {
      const given = sliders[slider] ?? initial;
      const value = SQUARED.includes(slider) && typeof given === "number" ? Math.abs(given) : given;
      return [name, number(range)(value, JSON_NAMES[slider])];
    },
  );
  // At its usual frequency and amplitude, the patch has the pitch and the level of the original.
  const graph = new Graph();
  const sound = graph.sfxr(graph.divide(graph.pitch(), DEFAULT_SOUND.frequency), isJsfxr);
  graph.output(graph.multiply(sound, graph.divide(graph.velocity(), DEFAULT_SOUND.amplitude)));
  return { graph, lines: new Map(lines), duration: 0 };
}

function slidersOfJson(text: string): unknown[] {
  let fields: Record<string, unknown>;
  try {
    fields = JSON.parse(text);
  } catch {
    throw new InputError("This is not jsfxr's JSON: it cannot be parsed.");
  }
  if (!JSON_NAMES.some((name) => name.startsWith("p_") && name in fields))
    throw new InputError(
      "This is not jsfxr's JSON: it has none of its fields, such as p_base_freq.",
    );
  // jsfxr's page keeps some numbers as the text of their controls.
  const isNumeral = (value: unknown): boolean =>
    typeof value === "string" && value.trim() !== "" && !Number.isNaN(Number(value));
  return JSON_NAMES.map((name) => (isNumeral(fields[name]) ? Number(fields[name]) : fields[name]));
}

function slidersOfCode(code: string): number[] {
  const refuseCode = (): never => refuse("The text", code, "a link, a code or JSON from jsfxr");
  if (code.length > 2 * CODE_BYTES) refuseCode();
  let value = 0n;
  for (const letter of code)
    value = 58n * value + BigInt(BASE_58.includes(letter) ? BASE_58.indexOf(letter) : refuseCode());
  const bytes: number[] = [];
  for (; value > 0n; value >>= 8n) bytes.unshift(Number(value & 255n));
  // In base 58, each leading zero byte is written as a "1".
  for (let at = 0; code[at] === BASE_58[0]; at++) bytes.unshift(0);
  if (bytes.length !== CODE_BYTES) refuseCode();
  const view = new DataView(Uint8Array.from(bytes).buffer);
  return [
    bytes[0],
    ...Array.from({ length: (CODE_BYTES - 1) / 4 }, (_, i) => view.getFloat32(1 + 4 * i, true)),
  ];
}

function slidersOfFile(bytes: Uint8Array): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const version = bytes.length >= 8 ? view.getInt32(0, true) : 0;
  if (version < 100 || version > 102)
    throw new InputError(
      "This is not a file of sfxr: it does not start with version 100, 101 or 102.",
    );
  const sliders = [view.getInt32(4, true)];
  let at = 8;
  for (const [field, since = 100] of FILE_FIELDS) {
    if (version < since) continue;
    const size = field === UNUSED_BYTE ? 1 : 4;
    if (at + size > bytes.length) throw new InputError("This file of sfxr is cut short.");
    if (field >= 0) sliders[field] = view.getFloat32(at, true);
    at += size;
  }
  return sliders;
}

export function checkSfxrSize(size: number): void {
  if (size > MAX_SFXR_BYTES)
    throw new InputError(`This is not a sound of sfxr: it has ${size} bytes.`);
}

/**
 * Reads an sfxr sound. Text, and bytes that hold JSON, are read as jsfxr's. Other bytes are a file
 * of sfxr or gdfxr.
 */
export function readSfxr(data: unknown): SfxrPatch {
  if (typeof data !== "string" && !(data instanceof Uint8Array))
    refuse("data", data, "a string or bytes");
  checkSfxrSize(data.length);
  const text = (
    typeof data === "string" ? data : Array.from(data, (byte) => String.fromCharCode(byte)).join("")
  ).trim();
  if (text.startsWith("{")) return patchOf(slidersOfJson(text), true);
  if (typeof data !== "string") return patchOf(slidersOfFile(data), false);
  return patchOf(slidersOfCode(text.slice(text.lastIndexOf("#") + 1)), true);
}
