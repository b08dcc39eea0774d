// The suites that need no real time.

import { appendFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "../../scripts/engine/protocol";
import { EventKind } from "../../scripts/engine/song/protocol";
import { godotSuite } from "../support/godot-suite";
import { compressedSoundFont } from "../support/soundfont";

for (const suite of ["api", "banks", "graphs", "lengths", "lines", "midi", "sequences", "voice"])
  godotSuite(suite);

godotSuite("memory", {
  prepare: async (project) =>
    writeFileSync(join(project, "test/many.sf3"), compressedSoundFont(250)),
});

/** No input makes an engine trap. So the editor's script, which is a file, is given a way past the checks. */
const ADD_BAD_EVENT = `;{
  const { GodotObject, host, singleton } = timbrelBinding;
  const add = (song) => {
    const sequence = GodotObject.of(song);
    sequence.edit(({ tracks }) => tracks[0].events.add(${EventKind.Command}, 0.1, ${Command.Controller}, -1e8, 1));
  };
  singleton("Engine").call("add_user_signal", "bad_event_wanted");
  singleton("Engine").call("connect", "bad_event_wanted", host.callable(singleton("Engine"), add));
}`;

godotSuite("traps", {
  isEditor: true,
  prepare: async (project) =>
    appendFileSync(join(project, "addons/timbrel/editor.js"), ADD_BAD_EVENT),
});
