using Godot;
using Timbrel;

public partial class Sounds : Node
{
    public override void _Ready()
    {
        // An effect. A wrapper goes wherever its Godot object does.
        var shot = new AudioStreamPlayer();
        AddChild(shot);
        shot.Stream = SynthPatch.Generate(SynthPatch.KindEnum.Laser, 42);
        shot.Play();

        // An instrument with a voice of its own.
        var graph = new SynthGraph();
        var tone = graph.Oscillator(Synth.WaveformEnum.Square, graph.Pitch(), pulseWidth: 0.25);
        graph.Output(graph.Multiply(tone, graph.Envelope(0.01, 0.2, 0.5, 0.3)));
        var synth = new PolySynth { Graph = graph, Amplitude = 0.2 };
        AddChild(synth);
        synth.PlayNote("A3", 0.5);

        // A song that tells the game of its beats.
        var song = new SynthSequence(GD.Load("res://addons/timbrel/songs/lantern_walk.mid"));
        var music = new SynthSequencer { Sequence = song };
        AddChild(music);
        music.Beat += index => GD.Print($"Beat {index}");
        music.Play();
    }
}
