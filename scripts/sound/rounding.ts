/**
 * Rounds to a number of significant digits. The default reads well in the inspector, and hides the
 * differences between JavaScript engines' powers.
 */
export function toDigits(value: number, digits = 3): number {
  return Number(value.toPrecision(digits));
}
