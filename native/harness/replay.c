// Runs the compiled engine without Godot, on a script that tools/replay.ts wrote.
// Usage: replay SCRIPT [SAMPLES]. Writes the samples as raw floats, and prints the render time.

#include <stdio.h>
#include <stdlib.h>

#include "../engine/engine.h"
#include "../platform.h"

enum { SEND, DELIVER, PART, BUILD, RENDER, LOAD };
#define CHUNK_FRAMES 4096
#define MAX_PARTS 4096

static void read_part(Parts *parts, FILE *script, size_t size) {
  void *bytes = malloc(size + 1);
  if (!bytes || fread(bytes, 1, size, script) != size) exit(2);
  Blob *blob = blob_new(bytes, size);
  parts_add(parts, blob);
  blob_release(blob);
  free(bytes);
}

static void render(Engine *engine, FILE *samples, size_t frames, Pace pace) {
  static float out[2 * CHUNK_FRAMES];
  while (frames > 0) {
    size_t chunk = frames < CHUNK_FRAMES ? frames : CHUNK_FRAMES;
    engine_render(engine, out, chunk, pace);
    if (samples) fwrite(out, 2 * sizeof(float), chunk, samples);
    frames -= chunk;
  }
}

int main(int count, char **arguments) {
  FILE *script = count > 1 ? fopen(arguments[1], "rb") : NULL;
  FILE *samples = count > 2 ? fopen(arguments[2], "wb") : NULL;
  if (!script) return 2;
  platform_start();
  engines_start();
  Engine *engine = NULL;
  Parts *parts = parts_new(MAX_PARTS);
  struct {
    double action;
    Record record;
  } step;
  while (fread(&step, sizeof(step), 1, script)) {
    const double *words = step.record.words;
    if (step.action == SEND) engine_send(engine, &step.record);
    if (step.action == DELIVER) engine_deliver(engine, (uint32_t)words[0]);
    if (step.action == PART) read_part(parts, script, (size_t)words[0]);
    if (step.action == BUILD && !(engine = engine_new(parts, words[0]))) return 3;
    if (step.action == LOAD && !engine_load(engine, parts)) return 3;
    if (step.action == BUILD || step.action == LOAD) {
      parts_release(parts);
      parts = parts_new(MAX_PARTS);
    }
    if (step.action == RENDER) render(engine, samples, (size_t)words[0], (Pace){words[1], words[2]});
    for (Record report; engine && engine_take_report(engine, &report);) {
      if (report.words[0] == REPORT_FAULT) return 3;
    }
  }
  printf("%.9f\n", engine_busy_seconds(engine));
  engine_release(engine);
  parts_release(parts);
  engines_stop();
  return 0;
}
