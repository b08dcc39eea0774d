// The bundle that the library runs when Godot loads it.

import { host, registerClasses } from "./binding";
import "./nodes";
import { waitForMix } from "./nodes/playback/mixer";

host.onEditorStart = () => {};
host.onEditorStop = () => {};
host.onStop = waitForMix;
registerClasses();
