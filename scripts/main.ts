// The bundle that the library runs when Godot loads it.

import { asset } from "./assets";
import * as binding from "./binding";
import "./nodes";
import { waitForMix } from "./nodes/playback/mixer";
import { stopCounting } from "./nodes/playback/mixer-clock";

const { addonFolder, callStatic, GodotStream, host, isEditor, registerClasses } = binding;

// The editor's code is a file of its own, which no export includes.
host.onEditorStart = () => {
  if (!isEditor()) return;
  const source = callStatic<string>(
    "FileAccess",
    "get_file_as_string",
    `${addonFolder()}/editor.js`,
  );
  new Function("timbrelBinding", "timbrelAsset", source)(binding, asset);
};
host.onEditorStop = () => {};
host.onStale = (stream) => GodotStream.of(stream)?.refresh();
host.onUndescribed = (stream) => GodotStream.of(stream)?.describe();
host.onStop = () => {
  stopCounting();
  waitForMix();
};
registerClasses();
