import { refuse } from "../checks";
import { OWN_PITCH } from "../engine/song/protocol";
import { checkNote } from "../parameters/notes";

const STEP = /\[[^[\]]*\]|[^\s[\]]+|[[\]]/g;

export interface PatternNote {
  readonly key: number;
  readonly step: number;
  steps: number;
}

function keyOf(word: string, step: number): number {
  if (word === "x" || word === "X") return OWN_PITCH;
  const name = `Step ${step + 1} of the pattern`;
  if (word === "[" || word === "]")
    refuse(name, word, "a chord with both brackets, as in [C4 E4 G4]");
  return checkNote(/^\d+(\.\d+)?$/.test(word) ? Number(word) : word, name);
}

/** Parses a pattern such as "C4 . [E4 G4] - | x 60". */
export function parsePattern(pattern: string): PatternNote[] {
  const notes: PatternNote[] = [];
  let held: PatternNote[] = [];
  for (const [step, token] of (pattern.replaceAll("|", " ").match(STEP) ?? []).entries()) {
    if (token === "-") {
      for (const note of held) note.steps++;
      continue;
    }
    const words =
      token.length > 1 && token[0] === "[" ? (token.match(/[^\s[\]]+/g) ?? []) : [token];
    held = token === "." ? [] : words.map((word) => ({ key: keyOf(word, step), step, steps: 1 }));
    for (const note of held) notes.push(note);
  }
  return notes;
}
