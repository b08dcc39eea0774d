// The benchmarks that run in Godot.

import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { complaints, runGodot, scratchProject } from "../tools/project";
import { type PulseServer, startPulseAudio } from "../tools/pulseaudio";
import { Failure, type Outcome } from "../tools/shell";
import { median } from "../tools/statistics";
import { atMost, figure, type Row } from "./table";
import { PLAIN } from "./voices";

export type Figures = Record<string, number>;

export async function measure(
  script: string,
  { pulse, argument = JSON.stringify(PLAIN) }: { pulse?: PulseServer; argument?: string } = {},
): Promise<Figures> {
  const project = scratchProject(["bench"]);
  if (script === "loading") rmSync(join(project, ".godot"), { recursive: true });
  const values = [...(pulse?.godotArguments ?? []), "-s", `bench/${script}.gd`, "--", argument];
  const outcome = await runGodot(project, values, pulse?.env);
  rmSync(project, { recursive: true });
  return figuresIn(outcome);
}

export async function measureInEditor(argument: string): Promise<Figures> {
  const project = scratchProject(["bench"], '[autoload]\nBench="*res://bench/editor.gd"');
  writeFileSync(
    join(project, "empty.tscn"),
    '[gd_scene format=3]\n[node name="Empty" type="Node"]\n',
  );
  const outcome = await runGodot(project, ["--editor", "empty.tscn", "--", argument]);
  rmSync(project, { recursive: true });
  return figuresIn(outcome);
}

export function figuresIn({ status, output }: Outcome): Figures {
  const json = /^FIGURES (.*)$/m.exec(output)?.[1];
  if (status !== 0 || !json || complaints(output).length > 0) throw new Failure(output);
  return JSON.parse(json);
}

export async function renderRows(): Promise<Row[]> {
  const { gdscript, timbrel } = await measure("render");
  const loads: number[] = [];
  for (let round = 0; round < 7; round++) loads.push((await measure("loading")).load_ms);
  return [
    ["Plain voice in typed GDScript", figure(gdscript, " ns a frame"), ""],
    [
      "Plain voice through `render()`",
      `${figure(timbrel, " ns")}, ${figure(gdscript / timbrel, "×")} as fast`,
      "35×",
      gdscript >= 35 * timbrel,
    ],
    atMost("Loading the addon", median(loads), 30, " ms"),
  ];
}

export async function shotRows(): Promise<Row[]> {
  const shots = await measure("shots");
  const times = `${figure(shots.shot_us, " µs")} against ${figure(shots.wav_us, " µs")}`;
  return [
    atMost(`\`play()\` of a preset over a WAV's, ${times}`, shots.shot_ratio, 4, "×"),
    atMost("The same for the worst preset", shots.worst_shot_ratio, 4, "×"),
    atMost("Cost of a `pitch_scale`, median preset", shots.pitch_cost, 2, "×"),
    atMost("The same for the worst preset", shots.worst_pitch_cost, 2, "×"),
    atMost("A seek, worst preset", shots.worst_seek_ms, 5, " ms"),
  ];
}

export async function steeringRows(): Promise<Row[]> {
  const costs = await measure("steering");
  return [
    atMost("Writing a line and `play()`, worst preset", costs.shot_ms, 0.3, " ms"),
    atMost("A preset's first `play()`, worst preset", costs.first_ms, 2, " ms"),
    atMost("Writing to a patch that is playing, worst preset", costs.write_ms, 0.1, " ms"),
    atMost("Steering 64 engines by two lines, each frame", costs.engines_ms, 0.2, " ms"),
  ];
}

function costRows(costs: Figures): Row[] {
  const graph = (signals: number): Row => {
    const [build, render, memory] = ["build_ms", "ns", "kb"].map(
      (name) => costs[`graph_${signals}_${name}`],
    );
    return [
      `A graph of ${signals} signals`,
      `${figure(render, " ns")}, ${figure(build, " ms")} to build, ${figure(memory, " KB")}`,
      "",
    ];
  };
  return [
    atMost("Main thread each frame, each of 16 synths", costs.frame_us_among_16, 12, " µs"),
    atMost("The same for one synth alone", costs.frame_us_alone, 55, " µs"),
    atMost("The same in audio-thread mode", costs.frame_us_audio_thread, 20, " µs"),
    ["The same for a lone `push_buffer` in GDScript", figure(costs.frame_us_gdscript, " µs"), ""],
    atMost("A new synth and its first note", costs.restart_ms, 0.5, " ms"),
    atMost("The same in memory never used before", costs.start_ms, 0.5, " ms"),
    atMost("Its memory", costs.start_kb, 150, " KB"),
    atMost("200 idle synths", costs.idle_percent, 2, "% of a core"),
    graph(100),
    graph(1000),
  ];
}

function latencyRows(lags: Figures): Row[] {
  const underruns = [15, 30, 60, 144].map((fps) => lags[`underruns_${fps}`]);
  return [
    atMost("Worst lag, generator", lags.lag_0_playing_ms, 70, " ms"),
    atMost("The same after a silence", lags.lag_0_idle_ms, 70, " ms"),
    atMost("The same after a 1 s stall", lags.lag_after_stall_ms, 70, " ms"),
    // The limit is one block of 512 frames plus Godot's look-ahead of 64, at 48 kHz.
    atMost(
      "Worst lag, audio thread",
      Math.max(lags.lag_1_playing_ms, lags.lag_1_idle_ms),
      12,
      " ms",
    ),
    [
      "Underruns in 8 s at 15, 30, 60, 144 fps",
      underruns.join(", "),
      "0",
      underruns.every((count) => count === 0),
    ],
  ];
}

export async function gameRows(): Promise<Row[]> {
  if (process.platform !== "linux")
    return [["Costs and lag in a game", "needs Linux and PulseAudio", ""]];
  const pulse = await startPulseAudio();
  try {
    return [
      ...costRows({ ...(await measure("costs", { pulse })), ...(await measure("graphs")) }),
      ...latencyRows(await measure("latency", { pulse })),
    ];
  } finally {
    pulse.stop();
  }
}

export async function blockRows(): Promise<Row[]> {
  const { pedalled_seek, all_programs } = await measure("blocks");
  return [
    atMost(
      "A seek in a pedalled piano with 256 voices, over a block's length",
      pedalled_seek,
      0.5,
      "×",
    ),
    atMost("128 programs struck together, over a block's length", all_programs, 0.5, "×"),
  ];
}

export async function orderRows(): Promise<Row[]> {
  return Object.entries(await measure("order")).map(([edits, ratio]) =>
    atMost(`Ten times as many ${edits}, from last to first`, ratio, 30, "×"),
  );
}
