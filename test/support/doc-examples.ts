import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { filesUnder, writeIfChanged } from "../../tools/cache";
import { ROOT } from "../../tools/paths";

/** Puts each example in a node's `_ready()`, after a `synth` if it makes none. */
export async function writeExamples(project) {
  for (const page of [join(ROOT, "README.md"), ...filesUnder(join(ROOT, "docs"), /\.md$/)]) {
    const examples = [...readFileSync(page, "utf8").matchAll(/```gdscript\n(.*?)```/gs)];
    for (const [index, [, code]] of examples.entries()) {
      const setUp = code.includes("var synth")
        ? ""
        : "var synth := PolySynth.new()\nadd_child(synth)\n";
      const script = `extends Node\nfunc _ready():\n${(setUp + code).replace(/^/gm, "\t")}\n`;
      writeIfChanged(join(project, "examples", `${basename(page, ".md")}_${index}.gd`), script);
    }
  }
  // The examples save to user://.
  return { XDG_DATA_HOME: join(project, ".data") };
}
