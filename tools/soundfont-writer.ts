// Writes small SoundFonts record by record, for the tests and the benchmark.

/** The numbers of SoundFont 2.04's generators, in order. */
export const GENERATORS = Object.fromEntries(
  `startOffset endOffset loopStartOffset loopEndOffset startCoarseOffset modLfoToPitch vibratoLfoToPitch modEnvToPitch cutoff resonance
  modLfoToCutoff modEnvToCutoff endCoarseOffset modLfoToVolume - chorus reverb pan - - - modLfoDelay modLfoRate vibratoLfoDelay vibratoLfoRate
  modDelay modAttack modHold modDecay modSustain modRelease keyToModHold keyToModDecay delay attack hold decay sustain release keyToHold keyToDecay
  instrument - keys velocities loopStartCoarseOffset key velocity attenuation - loopEndCoarseOffset coarseTune fineTune sample loopMode - scaleTuning exclusiveClass rootKey`
    .split(/\s+/)
    .map((name, number) => [name, number]),
);

/** Generators by name. A range is a pair, and `modulators` are lists of up to five numbers and names. */
export interface Zone {
  readonly [generator: string]: number | readonly number[] | readonly Modulator[];
}
type Modulator = readonly [
  source: number,
  destination: string,
  amount: number,
  amountSource?: number,
  transform?: number,
];

interface Item {
  readonly zones: readonly Zone[];
  readonly name?: string;
  readonly program?: number;
  readonly bank?: number;
}

/** It has `samples` from -1 to 1, or else `vorbis` with the bytes of an Ogg file. */
interface Sample {
  readonly samples?: readonly number[];
  readonly vorbis?: Buffer;
  readonly rate: number;
  readonly key: number;
  readonly cents?: number;
  readonly loop?: readonly number[];
}

const words = (...values: number[]): Buffer => Buffer.from(Int16Array.from(values).buffer);
const longs = (...values: number[]): Buffer => Buffer.from(Uint32Array.from(values).buffer);
const name = (text = ""): Buffer => Buffer.from(text.padEnd(20, "\0"), "latin1");

function chunk(tag: string, ...parts: (string | Buffer | Buffer[])[]): Buffer {
  const body = Buffer.concat(parts.flat().map((part) => Buffer.from(part)));
  return Buffer.concat([Buffer.from(tag), longs(body.length), body, Buffer.alloc(body.length % 2)]);
}

/** The specification wants the ranges first, and the sample or the instrument last. */
function rankOf(generator: string): number {
  return { keys: 0, velocities: 1, sample: 3, instrument: 3 }[generator] ?? 2;
}

/** The four tables of the presets, or those of the instruments. */
function tablesOf(
  items: readonly Item[],
  head: (item: Item, firstBag: number) => Buffer,
  [headTag, bagTag, modulatorTag, generatorTag]: readonly string[],
): Buffer[] {
  const [heads, bags, modulators, generators]: Buffer[][] = [[], [], [], []];
  for (const item of [...items, { zones: [] }]) {
    heads.push(head(item, bags.length));
    for (const { modulators: own = [], ...zone } of item.zones) {
      bags.push(words(generators.length, modulators.length));
      for (const [key, value] of Object.entries(zone).sort(([a], [b]) => rankOf(a) - rankOf(b))) {
        const [low, high = 0] = [value].flat() as number[];
        generators.push(words(GENERATORS[key], low | (high << 8)));
      }
      for (const [
        source,
        destination,
        amount,
        amountSource = 0,
        transform = 0,
      ] of own as Modulator[])
        modulators.push(words(source, GENERATORS[destination], amount, amountSource, transform));
    }
  }
  return [
    chunk(headTag, heads),
    chunk(bagTag, bags, words(generators.length, modulators.length)),
    chunk(modulatorTag, modulators, Buffer.alloc(10)),
    chunk(generatorTag, generators, Buffer.alloc(4)),
  ];
}

export function soundFont({
  presets,
  instruments,
  samples,
  bits = 16,
}: {
  presets: readonly Item[];
  instruments: readonly Item[];
  samples: readonly Sample[];
  bits?: number;
}): Buffer {
  const [data, lowBytes, headers]: Buffer[][] = [[], [], []];
  let start = 0;
  for (const { samples: values = [], vorbis, rate, key, cents = 0, loop = [0, 0] } of samples) {
    const integers = vorbis
      ? []
      : [...values, ...Array(46).fill(0)].map((x) => Math.floor(x * 2 ** 23));
    data.push(vorbis ?? Buffer.from(Int16Array.from(integers, (x) => x >> 8).buffer));
    lowBytes.push(Buffer.from(Uint8Array.from(integers)));
    const ends = [
      start,
      start + (vorbis ?? values).length,
      ...loop.map((frame) => (vorbis ? frame : start + frame)),
    ];
    headers.push(
      Buffer.concat([
        name(),
        longs(...ends, rate),
        words(key | (cents << 8), 0, vorbis ? 0x11 : 1),
      ]),
    );
    start += (vorbis ?? integers).length;
  }
  const presetHead = (preset: Item, bag: number): Buffer =>
    Buffer.concat([
      name(preset.name),
      words(preset.program ?? 0, preset.bank ?? 0, bag),
      Buffer.alloc(12),
    ]);
  return chunk(
    "RIFF",
    "sfbk",
    chunk("LIST", "INFO", chunk("ifil", words(samples[0].vorbis ? 3 : 2, 4))),
    chunk("LIST", "sdta", chunk("smpl", data), bits === 24 ? chunk("sm24", lowBytes) : []),
    chunk(
      "LIST",
      "pdta",
      tablesOf(presets, presetHead, ["phdr", "pbag", "pmod", "pgen"]),
      tablesOf(instruments, (_, bag) => Buffer.concat([name(), words(bag)]), [
        "inst",
        "ibag",
        "imod",
        "igen",
      ]),
      chunk("shdr", headers, Buffer.alloc(46)),
    ),
  );
}
