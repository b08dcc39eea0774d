import { readFileSync, statSync } from "node:fs";
import type { StbVorbis } from "stb-vorbis";
import { InputError } from "../checks";
import { designOf, patchFrom, type TimedPatch } from "../control/offline";
import { HostData } from "../graph/signal";
import { Bank as BankOf, drumPlace, type Place, programPlace } from "../sequence/bank";
import { CLASSIC_INSTRUMENTS } from "../sequence/classic";
import { NATURAL_INSTRUMENTS } from "../sequence/natural";
import { checkSoundFontSize, sourceOf } from "./soundfont/file";
import { type ByteArrays, openSoundFont } from "./soundfont/repack";
import { SoundFont } from "./soundfont/soundfont";
import { toSixteenBits } from "./wav";

let vorbis: typeof StbVorbis | undefined;

/** Await this once before an .sf3 is loaded. */
export async function prepareVorbis(): Promise<void> {
  const { StbVorbis: decoder } = await import("stb-vorbis");
  await decoder.ready;
  vorbis = decoder;
}

/** @internal */
export const NODE_ARRAYS: ByteArrays<Uint8Array> = {
  sourceOf,
  from: (bytes) => bytes,
  slice: (bytes, start, end) => bytes.subarray(start, end),
  newWriter() {
    const pieces: Uint8Array[] = [];
    const words = new Map<number, number>();
    return {
      append: (piece) => pieces.push(piece),
      setUint32: (offset, value) => words.set(offset, value),
      finish() {
        const bytes = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
        let end = 0;
        for (const piece of pieces) {
          bytes.set(piece, end);
          end += piece.length;
        }
        const view = new DataView(bytes.buffer);
        for (const [offset, value] of words) view.setUint32(offset, value, true);
        return bytes;
      },
    };
  },
  decodeVorbis(file) {
    if (!vorbis)
      throw new InputError(
        "The SoundFont is compressed. Await prepareVorbis() before it is loaded.",
      );
    try {
      return toSixteenBits(vorbis.decode(file).channels[0]);
    } catch {
      return undefined;
    }
  },
};

/** A SynthBank without Godot. Its members do what those of the same name do there. */
export class Bank extends BankOf<TimedPatch> {
  constructor() {
    super(designOf);
  }

  static natural(): Bank {
    return Object.assign(new Bank(), { instruments: NATURAL_INSTRUMENTS });
  }

  static classic(): Bank {
    return Object.assign(new Bank(), { instruments: CLASSIC_INSTRUMENTS });
  }

  static loadSoundfont(path: string): Bank {
    checkSoundFontSize(statSync(path).size);
    return Bank.loadSoundfontBuffer(readFileSync(path));
  }

  /** The bank keeps `bytes`, which must not be changed afterwards. */
  static loadSoundfontBuffer(given: Uint8Array): Bank {
    const { bytes, file } = openSoundFont(NODE_ARRAYS, given);
    return Object.assign(new Bank(), { instruments: new SoundFont(file, new HostData(bytes)) });
  }

  getPatch(program: number, variation = 0): TimedPatch | null {
    return this.patchAt(programPlace(program, variation));
  }

  getDrum(key: number, kit = 0): TimedPatch | null {
    return this.patchAt(drumPlace(key, kit));
  }

  private patchAt(place: Place): TimedPatch | null {
    const found = this.find(place);
    return found?.builtIn
      ? patchFrom(found.design, found.builtIn.makeGraph(found.bank))
      : (found?.patch ?? null);
  }
}
