// Importing a class declares it.
import "./mono-synth";
import "./poly-synth";
import "./synth-graph";
import "./synth-patch";
