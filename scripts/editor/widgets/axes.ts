/** A position along an axis from 0 to 1, and its label. */
export type Tick = readonly [place: number, text: string];

export const [LOWEST_HERTZ, HIGHEST_HERTZ] = [20, 20000];

export function spellSeconds(seconds: number): string {
  return seconds < 1
    ? `${Number((1000 * seconds).toPrecision(3))} ms`
    : `${Number(seconds.toPrecision(3))} s`;
}

export function spellHertz(hertz: number): string {
  return hertz < 1000 ? `${Math.round(hertz)} Hz` : `${Number((hertz / 1000).toPrecision(3))} kHz`;
}

/** Returns three to five ticks at round times. */
export function timeTicks(seconds: number): Tick[] {
  const unit = 10 ** Math.floor(Math.log10(seconds / 5));
  const step = unit * ([1, 2, 5].find((each) => seconds / (each * unit) <= 5) ?? 10);
  return Array.from({ length: Math.ceil((0.93 * seconds) / step) }, (_, i) => [
    (i * step) / seconds,
    i === 0 ? "0" : spellSeconds(i * step),
  ]);
}

export function placeOfHertz(hertz: number, highest = HIGHEST_HERTZ): number {
  return Math.log(hertz / LOWEST_HERTZ) / Math.log(highest / LOWEST_HERTZ);
}

export function hertzAt(place: number, highest = HIGHEST_HERTZ): number {
  return LOWEST_HERTZ * (highest / LOWEST_HERTZ) ** place;
}
