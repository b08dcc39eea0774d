import { readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { PROGRAMS } from "../../scripts/sequence/general-midi";
import { filesUnder, writeIfChanged } from "../../tools/cache";
import { ADDON, ROOT } from "../../tools/paths";
import { runGodot } from "../../tools/project";
import { soundFont } from "../../tools/soundfont-writer";
import { SINE } from "./soundfont";

/** Puts each example in a node's `_ready()`, after a `synth` if it makes none. */
export async function writeExamples(project) {
  for (const page of [
    join(ROOT, "README.md"),
    join(ADDON, "README.md"),
    ...filesUnder(join(ROOT, "docs"), /\.md$/),
  ]) {
    const examples = [...readFileSync(page, "utf8").matchAll(/```gdscript\n(.*?)```/gs)];
    for (const [index, [, code]] of examples.entries()) {
      const setUp = code.includes("var synth")
        ? ""
        : "var synth := PolySynth.new()\nadd_child(synth)\n";
      const script = `extends Node\nfunc _ready():\n${(setUp + code).replace(/^/gm, "\t")}\n`;
      writeIfChanged(
        join(
          project,
          "examples",
          `${basename(dirname(page))}_${basename(page, ".md")}_${index}.gd`,
        ),
        script,
      );
    }
  }
  // The addon ships no SoundFont, so this stands for one of the user's.
  const presets = PROGRAMS.map((_, program) => ({ program, zones: [{ instrument: 0 }] }));
  const instruments = [{ zones: [{ sample: 0, loopMode: 1 }] }];
  writeFileSync(
    join(project, "orchestra.sf2"),
    soundFont({ presets, instruments, samples: [SINE] }),
  );
  await runGodot(project, ["--import"]);
  // The examples save to user://.
  return { XDG_DATA_HOME: join(project, ".data") };
}
