// Importing a class declares it.
import "./mono-synth";
import "./poly-synth";
import "./synth-bank";
import "./synth-effect";
import "./synth-graph";
import "./synth-patch";
import "./synth-playback";
import "./synth-sequence";
import "./synth-sequencer";
