import { expect, test } from "vitest";
import { testsLeftOut } from "../../tools/test-needs";

const leftOut = (platform, programs) =>
  testsLeftOut({ platform, hasProgram: (name) => programs.includes(name) });
const ALL = ["pd", "sox", "pulseaudio", "Xvfb", "xdotool"];

test("Linux with all programs leaves nothing out", () => {
  expect(leftOut("linux", ALL)).toEqual([]);
});

test("a missing program leaves out its own tests, by name", () => {
  expect(
    leftOut(
      "linux",
      ALL.filter((name) => name !== "sox"),
    ),
  ).toEqual(["Left out: reading a baked patch with SoX, since sox is not on PATH."]);
});

test.each(["darwin", "win32"])("%s leaves PulseAudio out even if it is installed", (platform) => {
  expect(leftOut(platform, ALL)[0]).toMatch(
    /PulseAudio, since Godot has that driver only on Linux/,
  );
});
