// The ladder filter of docs/code.md, on a sawtooth.
import("stdfaust.lib");
g = 1 - exp(-2 * ma.PI * hslider("hertz", 1000, 20, 20000, 1) / ma.SR);
pole = *(g) : + ~ *(1 - g);
ladder = (+ : pole : pole : pole : pole) ~ *(0 - hslider("resonance", 2, 0, 4, 0.01));
process = os.lf_sawpos(220) * button("gate") + 0.5 : ladder;
