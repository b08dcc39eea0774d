// The parameters that a player can set in a playback, and their present values.
#pragma once

#include "../engine/engine.h"
#include "godot.h"
#include "spinlock.h"

// One row of the table that scripts/nodes/playback/controls.ts makes. With equal bounds it is a switch.
typedef struct {
  uint64_t name_key;
  double command, index, min, max;
} Control;

// A zeroed one has no parameters.
typedef struct {
  // This holds the table's id as a double, and then its rows.
  Blob *table;
  // This is NULL until a parameter is set. NaN stands for null.
  double *values;
  // One thread at a time sends to the engine.
  Spinlock lock;
} Controls;

// The audio thread must not call these two.
void controls_set(Controls *controls, Engine *engine, const StringName *name, const Variant *value);
void controls_send(Controls *controls, Engine *engine, const Record *command);

void controls_get(Controls *controls, const StringName *name, Variant *result);
// Returns -1 if there is no table.
double controls_id(const Controls *controls);
void controls_free(Controls *controls);
