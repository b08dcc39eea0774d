#include "controls.h"

#include <math.h>
#include <stdlib.h>

static int row_count(const Controls *controls) {
  return controls->table ? (int)(controls->table->size / sizeof(Control)) : 0;
}

static const Control *row_at(const Controls *controls, int row) {
  return (const Control *)(controls->table->bytes + sizeof(double)) + row;
}

// Equal StringNames are one pointer. Returns -1 for a name that belongs to another of the player's streams.
static int find_row(const Controls *controls, const StringName *name) {
  int row = row_count(controls) - 1;
  while (row >= 0 && row_at(controls, row)->name_key != (uintptr_t)name->opaque) row--;
  return row;
}

// Returns false unless the Variant is null, or a value that the control can take.
static bool read_value(const Control *control, const Variant *variant, double *value) {
  GDExtensionVariantType type = godot.variant_get_type(variant);
  if (type == TYPE(NIL)) *value = NAN;
  else if (control->min == control->max) *value = godot.variant_booleanize(variant) != 0;
  else if (type == TYPE(INT)) *value = (double)*(int64_t *)variant_value(type, variant);
  else if (type == TYPE(FLOAT)) *value = *(double *)variant_value(type, variant);
  else return false;
  return type == TYPE(NIL) || isfinite(*value);
}

void controls_set(Controls *controls, Engine *engine, const StringName *name, const Variant *variant) {
  int row = find_row(controls, name);
  if (row < 0) return;
  const Control *control = row_at(controls, row);
  double value;
  if (!read_value(control, variant, &value)) {
    godot_error("SynthPlayback: A player's parameter was refused. Expected a finite number, or null.");
    return;
  }
  if (control->min < control->max) value = value < control->min ? control->min : value > control->max ? control->max : value;
  spin_lock(&controls->lock);
  if (!controls->values && !isnan(value) && (controls->values = malloc(row_count(controls) * sizeof(double)))) {
    for (int i = 0; i < row_count(controls); i++) controls->values[i] = NAN;
  }
  // A player gives each new playback all of its parameters, and most of them are null.
  if (controls->values && !(isnan(value) && isnan(controls->values[row]))) {
    controls->values[row] = value;
    engine_post(engine, &(Record){{control->command, -1, control->index, value, 0}});
  }
  spin_unlock(&controls->lock);
}

void controls_send(Controls *controls, Engine *engine, const Record *command) {
  spin_lock(&controls->lock);
  engine_post(engine, command);
  spin_unlock(&controls->lock);
}

void controls_get(Controls *controls, const StringName *name, Variant *result) {
  int row = find_row(controls, name);
  spin_lock(&controls->lock);
  double value = row >= 0 && controls->values ? controls->values[row] : NAN;
  spin_unlock(&controls->lock);
  if (isnan(value)) return;
  bool is_switch = row_at(controls, row)->min == row_at(controls, row)->max;
  godot.variant_destroy(result);
  *result = is_switch ? variant_from(TYPE(BOOL), &(GDExtensionBool){value != 0}) : variant_from(TYPE(FLOAT), &value);
}

double controls_id(const Controls *controls) { return controls->table ? *(const double *)controls->table->bytes : -1; }

void controls_free(Controls *controls) {
  blob_release(controls->table);
  free(controls->values);
}
