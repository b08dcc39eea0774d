// The benchmark's plain voice, from Faust's standard library.
import("stdfaust.lib");
process = os.sawtooth(hslider("hertz", 220, 20, 20000, 1))
    : fi.svf.lp(hslider("cutoff", 2000, 20, 20000, 1), hslider("q", 1.93, 0.5, 20, 0.01))
    * en.adsr(0.01, 0.1, 0.5, 0.5, button("gate"));
