// Plays a voice for as many seconds as the argument says, and prints the time that it took.
#include <chrono>
#include <cstdio>
#include <cstdlib>

#include <faust/dsp/dsp.h>
#include <faust/gui/MapUI.h>
#include <faust/gui/meta.h>

#include "voice.h"

int main(int, char **arguments) {
  const int rate = 48000, block = 500;
  static float samples[block];
  float *outputs[] = {samples};
  mydsp voice;
  MapUI controls;
  voice.init(rate);
  voice.buildUserInterface(&controls);
  volatile float sink = 0;
  auto start = std::chrono::steady_clock::now();
  for (int half = 0; half < 2 * std::atoi(arguments[1]); half++) {
    controls.setParamValue("gate", half % 2 == 0);
    for (int frame = 0; frame < rate / 2; frame += block) {
      voice.compute(block, nullptr, outputs);
      sink = sink + samples[block - 1];
    }
  }
  std::printf("%.9f\n", std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count());
}
