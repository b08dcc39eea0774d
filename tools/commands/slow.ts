import test from "./test";

/** The sanitizers, PulseAudio, and the sweeps that take a minute each. */
export default async function slow(values: string[]): Promise<void> {
  process.env.TIMBREL_TESTS = "slow";
  await test(values);
}
