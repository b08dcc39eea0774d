import { instantiate, titleOf, type Variant } from "../../binding";
import type { EditedSound } from "../sound/edited-sound";
import { PICTURE_RATE, peaksOf, renderPairs, wholeNote } from "../sound/note";
import { fedWithTrialSound } from "../sound/trial-sound";
import { showWaveform } from "../studio/waveform";
import { control, scaled, vector } from "../widgets/controls";
import { Plot } from "../widgets/plot";
import { type GraphModel, type ModelNode, newId, OUTPUT, Wire } from "./model";
import { writeModel } from "./model-data";

const CLOSE_UP_CYCLES = 3;
/** The limiter would flatten a signal beyond 1, so it is scaled down by one of these. */
const [SMALL_SIGNAL, LARGE_SIGNAL] = [4, 2 ** 20];

/** The waveform of one node: over the whole note, and close up. */
export class Probe {
  private readonly whole = new Plot("Whole", 70);
  private readonly closeUp = new Plot("Close up", 70);
  readonly root = control(
    "VBoxContainer",
    { name: "Probe", custom_minimum_size: vector(scaled(170), 0) },
    this.whole.root,
    this.closeUp.root,
  );

  show(edited: EditedSound, model: GraphModel, node: ModelNode): void {
    const { seconds } = wholeNote(edited);
    const render = (scale: number): Float32Array =>
      renderPairs(
        this.patchFor(edited, model, node, scale),
        PICTURE_RATE,
        edited.noteSeconds(),
        Math.ceil(seconds * PICTURE_RATE),
      );
    let scale = SMALL_SIGNAL;
    let pairs = render(scale);
    if (Math.max(...peaksOf(pairs, 100)) > 0.9) {
      scale = LARGE_SIGNAL;
      pairs = render(scale);
    }
    this.whole.caption = titleOf(node.kind);
    showWaveform(this.whole, { pairs, seconds }, scale);
    const frames = Math.min(
      Math.ceil((CLOSE_UP_CYCLES * PICTURE_RATE) / edited.sound().frequency),
      pairs.length / 4,
    );
    const first = Math.floor(Math.min(0.03, seconds / 4) * PICTURE_RATE);
    showWaveform(
      this.closeUp,
      {
        pairs: pairs.subarray(2 * first, 2 * (first + Math.floor(frames))),
        seconds: frames / PICTURE_RATE,
      },
      scale,
    );
    for (const plot of [this.whole, this.closeUp])
      plot.xTicks = plot.xTicks.filter((_, i) => i % 2 === 0);
  }

  private patchFor(
    edited: EditedSound,
    model: GraphModel,
    node: ModelNode,
    scale: number,
  ): Variant {
    const source = node.kind === OUTPUT ? node.values[0] : new Wire(node.id);
    const scaler: ModelNode = {
      id: newId(),
      kind: "multiply",
      values: [source, 1 / scale],
      x: 0,
      y: 0,
    };
    const { id } = model.output();
    const graph = instantiate("SynthGraph");
    graph.call(
      "set_data",
      writeModel(model.add([scaler]).set(id, 0, new Wire(scaler.id)).set(id, 1, null).heard()),
    );
    const patch = edited.toPatch({ amplitude: 1, pan: 0 });
    patch.call("set_graph", fedWithTrialSound(graph));
    return patch;
  }
}
