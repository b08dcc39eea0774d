import { join } from "node:path";
import { build } from "esbuild";
import { expect, test } from "vitest";
import { renderPatch } from "../../scripts/control/offline";
import { generatePatch } from "../../scripts/control/offline-effects";
import { runInBrowser } from "../../tools/browser";
import { buildNpmPackage } from "../../tools/build/npm-package";
import { ROOT } from "../../tools/paths";
import { folderWith } from "../support/folders";

const WORKLET = `
import { generatePatch, OfflineSynth, Graph, readPatch } from "timbrel";
import { natural } from "timbrel/presets";
registerProcessor("timbrel", class extends AudioWorkletProcessor {
  patch = generatePatch(1, 42);
  synth = new OfflineSynth(this.patch, { sampleRate });
  constructor() {
    super();
    new Graph().code((x) => x, [1]);
    new OfflineSynth(natural.violin);
    try { readPatch("a.tres"); } catch (error) { if (error.message.includes("needs Node")) this.synth.trigger(this.patch.duration); }
  }
  process(_, [[left]]) {
    left.set(this.synth.render(left.length).filter((_, i) => i % 2 === 0));
    return true;
  }
});`;

// `runInBrowser` expects a page of Godot's, and puts its reporter before the last of these two lines.
const PAGE = `<script type="module">
const GODOT_CONFIG = {};
const engine = new OfflineAudioContext(1, 4096, 48000);
await engine.audioWorklet.addModule("worklet.js");
new AudioWorkletNode(engine, "timbrel").connect(engine.destination);
console.log(JSON.stringify([...(await engine.startRendering()).getChannelData(0)]));
GODOT_CONFIG.onExit(0);
</script>`;

test("the module bundles for a browser, and an AudioWorklet renders Node's bits", async () => {
  await buildNpmPackage();
  const folder = folderWith({ "index.html": PAGE });
  await build({
    stdin: { contents: WORKLET, resolveDir: ROOT },
    bundle: true,
    format: "esm",
    outfile: join(folder, "worklet.js"),
  });
  const { status, output } = await runInBrowser(join(folder, "index.html"), [], 60);
  expect(status, output).toBe(0);
  const expected = renderPatch(generatePatch(1, 42)).filter((_, i) => i % 2 === 0 && i < 8192);
  expect(JSON.parse(output)).toEqual([...expected].map((x) => x + 0));
});
