// The benchmark's swept voice. The cutoff's costly functions run once in 64 frames, and the filter
// is Faust's state-variable one with its gain smoothed in between.
import("stdfaust.lib");
gate = button("gate");
octaves = 3 * en.adsr(0.01, 0.49, 0.5, 0.5, gate);
gain = tan(ma.PI * 500 * pow(2, octaves) / ma.SR) : control(ba.pulse(64)) : si.smooth(0.98);
lowpass(g, k, x) = tick ~ (_, _) : !, !, _
with {
    tick(band, low) = 2 * v1 - band, 2 * v2 - low, v2
    with {
        v1 = (band + g * (x - low)) / (1 + g * (g + k));
        v2 = low + g * v1;
    };
};
process = os.sawtooth(hslider("hertz", 220, 20, 20000, 1))
    : lowpass(gain, 1 / hslider("q", 1.93, 0.5, 20, 0.01))
    * en.adsr(0.01, 0.1, 0.5, 0.5, gate);
