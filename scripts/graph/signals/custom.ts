import { InputError } from "../../checks";
import { MAX_CODE_INPUTS } from "../../engine/code/protocol";
import { Op } from "../../engine/protocol";
import { compileCode } from "../code/program";
import { type Input, Signal } from "../signal";
import { define, input, late } from "../signal-type";

type FrameFunction = (...inputs: number[]) => number | boolean;

/** The function for each frame, a function that makes that one, or the text of either. */
export type CodeSource = string | FrameFunction | ((sampleRate: number) => FrameFunction);

const USUAL_CODE = `(sampleRate) => {
  let y = 0;
  return (x, amount) => {
    y += (1 - amount) * (x - y);
    return y;
  };
}`;

export const CUSTOM = {
  code: define<[source: CodeSource, ...inputs: Input[]]>({
    help:
      "A signal that a JavaScript function computes, frame by frame, from up to nine `inputs`. " +
      "A function of the sample rate that returns that function can keep state.",
    since: 3,
    arguments: [
      { name: "source", kind: "code", usual: USUAL_CODE },
      ...Array.from({ length: MAX_CODE_INPUTS }, (_, i) =>
        late(input(`inputs[${i}]`, undefined, 0)),
      ),
    ],
    listedFrom: 1,
    make: (source, ...inputs) => {
      const { inputNames, ...details } = compileCode(source as string);
      const count = inputs.findLastIndex((each) => each !== 0) + 1;
      if (count > inputNames.length)
        throw new InputError(
          `The code has ${inputNames.length} parameters, and was given ${count} inputs.`,
        );
      return new Signal(Op.Code, inputs, details);
    },
  }),
  input: define<[channel?: number]>({
    help: "In a SynthEffect, the bus's sound: channel 0 is the left, 1 the right and -1 their mean. Elsewhere it is 0.",
    since: 3,
    arguments: [{ name: "channel", kind: "integer", range: { min: -1, max: 1 }, initial: -1 }],
    make: (channel) => new Signal(Op.Input, [channel]),
  }),
};
