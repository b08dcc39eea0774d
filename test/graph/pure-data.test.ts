import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { OfflineSynth } from "../../scripts/control/offline";
import { findProgram } from "../../tools/setup/programs";
import { run } from "../../tools/shell";
import { canRun } from "../../tools/test-needs";
import { graphOf, largestDifference, peakOf, RATE, renderLeft } from "../support/sound";

// [phasor~ 440] → [cos~] → [*~] ← [line~], recorded for 1.5 s. The line rises to 1 in a second.
const PATCH = `#N canvas 0 0 400 400 12;
#X obj 0 0 phasor~ 440;
#X obj 0 0 cos~;
#X obj 0 0 line~;
#X obj 0 0 *~;
#X obj 0 0 tabwrite~ out;
#X obj 0 0 table out 72000;
#X obj 0 0 loadbang;
#X msg 0 0 1 1000 \\; pd dsp 1;
#X obj 0 0 delay 1600;
#X msg 0 0 write -bytes 4 -little out.wav out \\; pd quit;
#X obj 0 0 soundfiler;
#X connect 0 0 1 0;
#X connect 1 0 3 0;
#X connect 2 0 3 1;
#X connect 3 0 4 0;
#X connect 6 0 4 0;
#X connect 6 0 7 0;
#X connect 6 0 8 0;
#X connect 7 0 2 0;
#X connect 8 0 9 0;
#X connect 9 0 10 0;
`;

async function renderInPureData() {
  const folder = mkdtempSync(join(tmpdir(), "timbrel-"));
  try {
    writeFileSync(join(folder, "tone.pd"), PATCH);
    const pd = await findProgram("pd", "puredata-core", "usr/bin/puredata");
    await run([...pd, "-batch", "-nogui", "-noprefs", "-r", `${RATE}`, "tone.pd"], {
      cwd: folder,
      timeout: 60_000,
    });
    const bytes = readFileSync(join(folder, "out.wav"));
    return new Float32Array(new Uint8Array(bytes.subarray(-4 * 72000)).buffer);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

test.runIf(canRun("pd"))("a phasor into cos, times a line, matches Pure Data", async () => {
  const graph = graphOf((g) => g.multiply(g.cos(g.phasor(440)), g.line("level", 0)));
  const synth = new OfflineSynth({ graph, amplitude: 1 });
  synth.trigger();
  synth.ramp("level", 1, 1);
  const expected = await renderInPureData();
  expect(peakOf(expected)).toBeCloseTo(1, 3);
  expect(largestDifference(renderLeft(synth, 72000), expected)).toBeLessThan(0.001);
});
