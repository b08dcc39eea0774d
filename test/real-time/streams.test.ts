import { godotSuite } from "../support/godot-suite";

for (const suite of ["random_calls", "patches", "streams", "demos"]) godotSuite(suite);

for (const mixRate of [22050, 44100, 48000, 96000])
  godotSuite("rates", { title: `a mix rate of ${mixRate} Hz`, mixRate });
