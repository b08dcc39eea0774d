// Runs the compiled engine without Godot, on a script that tools/replay.ts wrote.
// Usage: replay SCRIPT [SAMPLES]. Writes the samples as raw floats, and prints the render time.

#include <stdio.h>
#include <stdlib.h>

#include "../engine/engine.h"
#include "../platform.h"

enum { SEND, RESERVE, LOAD, RENDER };
#define CHUNK_FRAMES 4096

static void *read_items(FILE *script, size_t count, size_t size) {
  void *items = malloc(count * size + 1);
  if (!items || fread(items, size, count, script) != count) exit(2);
  return items;
}

static void load(Engine *engine, FILE *script, size_t word_count, size_t sample_count) {
  double *words = read_items(script, word_count, sizeof(double));
  float *recordings = read_items(script, sample_count, sizeof(float));
  engine_load(engine, words, word_count, recordings, sample_count);
  free(words);
  free(recordings);
}

static void render(Engine *engine, FILE *samples, size_t frames) {
  static float out[2 * CHUNK_FRAMES];
  while (frames > 0) {
    size_t chunk = frames < CHUNK_FRAMES ? frames : CHUNK_FRAMES;
    engine_render(engine, out, chunk, 0);
    if (samples) fwrite(out, 2 * sizeof(float), chunk, samples);
    frames -= chunk;
  }
}

int main(int count, char **arguments) {
  FILE *script = count > 1 ? fopen(arguments[1], "rb") : NULL;
  FILE *samples = count > 2 ? fopen(arguments[2], "wb") : NULL;
  if (!script) return 2;
  platform_start();
  Engine *engine = engine_new();
  struct {
    double action;
    Record record;
  } step;
  while (fread(&step, sizeof(step), 1, script)) {
    const double *words = step.record.words;
    if (step.action == SEND) engine_send(engine, &step.record);
    if (step.action == RESERVE) engine_reserve(engine, (uint32_t)words[0]);
    if (step.action == LOAD) load(engine, script, (size_t)words[0], (size_t)words[1]);
    if (step.action == RENDER) render(engine, samples, (size_t)words[0]);
    for (Record report; engine_take_report(engine, &report);) {
      if (report.words[0] == REPORT_FAULT) return 3;
    }
  }
  printf("%.9f\n", engine_busy_seconds(engine));
  engine_release(engine);
  engine_forget_prototype();
  return 0;
}
