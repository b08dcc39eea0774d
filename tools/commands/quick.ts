import test from "./test";

/** The tests that need no real time, side by side. */
export default async function quick(values: string[]): Promise<void> {
  process.env.TIMBREL_TESTS = "quick";
  await test(values);
}
