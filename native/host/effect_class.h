// Registers the AudioEffectInstance of a SynthEffect. Each has an engine, which follows its source's edits as a
// song's playback does.
#pragma once

#include "source.h"
#include "variants.h"

void effect_class_register(void);
void effect_class_unregister(void);
// Returns a new instance. Godot cannot do without one, so it passes its sound on if it has no engine.
GDExtensionObjectPtr effect_class_instantiate(Source *source);
