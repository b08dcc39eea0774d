// Which of Godot's loaded extensions starts and stops Timbrel. A project may hold several copies of
// the addon, and two of them may even be one library in memory, with the same static variables.
#pragma once

#include "godot.h"
#include "runtime.h"

// Makes `library` the owner and connects to it. If another copy has registered the classes, it warns
// once and returns false.
bool ownership_claim(GDExtensionClassLibraryPtr library);
bool ownership_is_held_by(GDExtensionClassLibraryPtr library);
void ownership_release(void);

// Gives JavaScript `successorEntry()`. An extension that is loaded from that entry point becomes the
// owner, and so calls `deinitialize` when Godot quits.
void ownership_start(JSContext *js, JSValueConst host, GDExtensionDeinitializeCallback deinitialize);
