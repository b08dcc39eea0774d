// scripts/engine → AssemblyScript → WebAssembly → C.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { ENGINE_FILE } from "../../scripts/control/engine-binary";
import * as protocol from "../../scripts/engine/protocol";
import { cached, digestFiles, filesUnder, writeIfChanged } from "../cache";
import { ROOT } from "../paths";
import { findWasm2c } from "../setup/wasm2c";
import { Failure, progress, run } from "../shell";

// The module is imported through a variable, since its types would replace the globals of the whole
// project.
const ASC = "assemblyscript/asc";
const SOURCE = join(ROOT, "scripts", "engine");

/** AssemblyScript has no `import type`, and TypeScript no decorators on functions. */
function toAssemblyScript(source: string): string {
  return source
    .replace(/^import[^;]*;/gm, (statement) => statement.replace(/\btype /g, ""))
    .replace(/@(inline|global)\s*\*\//g, "*/ @$1");
}

async function compileToWasm(): Promise<Uint8Array> {
  const { default: asc, libraryFiles } = await import(ASC);
  // bump-allocator.ts replaces the stub runtime. A runtime with any other name would get a shadow
  // stack for a garbage collector, which makes the engine take half as long again.
  libraryFiles["rt/index-stub"] = "";
  let wasm: Uint8Array = new Uint8Array();
  const options = [
    // -O3 would fold the loops that are inlined for each waveform back into one.
    "-O2",
    // This pass turns more constant offsets into those of a load, which share one bounds check.
    "--runPasses=optimize-added-constants-propagate",
    "--enable=simd",
    "--runtime=stub",
    "--uncheckedBehavior=always",
    "--use=abort=",
    "--debug",
  ];
  const { error, stderr } = await asc.main(
    ["entry.ts", `--baseDir=${SOURCE}`, "--outFile=module.wasm", ...options],
    {
      readFile: (name: string, folder: string) => {
        const path = resolve(folder, name);
        return existsSync(path) ? toAssemblyScript(readFileSync(path, "utf8")) : null;
      },
      writeFile: (_name: string, content: Uint8Array) => {
        wasm = content;
      },
    },
  );
  if (error) throw new Failure(`AssemblyScript could not compile the engine.\n${stderr}`);
  return wasm;
}

const C_EDITS: [from: RegExp, to: string][] = [
  // wasm2c forces each load into an integer register, for guard pages.
  [/force_read\(result\);/g, ""],
  // A field less than 1,000 bytes into its object is checked by the object's address, so that one
  // check serves them all: wasm-rt.h has the check, and room past the memory's end for the rest.
  [
    /(?:_default32)?\(&instance->w2c_memory, \(u64\)\((var_i\d+)\)(?=[,)]| \+ \d{1,3}u?[,)])/g,
    "_unchecked(&instance->w2c_memory, wasm_rt_checked(&instance->w2c_memory, $1)",
  ],
  // No store changes the memory's address or size, so both can stay in registers through a loop.
  [/\(w2c_module\* instance\b/g, "(w2c_module* restrict instance"],
  // wasm2c's own vector code needs all of SIMDe, of which the engine uses two dozen instructions.
  [/#include <simde\/wasm\/simd128.h>.*\/\/ clang-format on/gs, '#include "wasm-simd.h"'],
];

function adaptC(source: string): string {
  return C_EDITS.reduce((text, [from, to]) => {
    if (text.search(from) < 0) throw new Failure(`wasm2c's output no longer has ${from}.`);
    return text.replaceAll(from, to);
  }, source);
}

function protocolHeader(): string {
  const { RECORD_WORDS, STATUS_WORDS, MAX_RENDER_FRAMES, MAX_VOICES, Command, Report } = protocol;
  const constants = {
    RECORD_WORDS,
    STATUS_WORDS,
    MAX_RENDER_FRAMES,
    MAX_VOICES,
    COMMAND_NOTE_ON: Command.NoteOn,
    LAST_PARTS: protocol.LAST_PARTS,
    COMMAND_FADE_OUT: protocol.PlaybackCommand.FadeOut,
    REPORT_NOTE_STARTED: Report.NoteStarted,
    STATUS_BUSY: protocol.Status.Busy,
    REPORT_FAULT: Report.Fault,
    REPORT_NOT_FINITE: Report.NotFinite,
    NOT_FINITE_WARNING: JSON.stringify(protocol.NOT_FINITE_WARNING),
  };
  return Object.entries(constants)
    .map(([name, value]) => `#define ${name} ${value}\n`)
    .join("");
}

/** Returns the folder that holds module.wasm, module.c, module.h and protocol.h. */
export function buildEngine(): Promise<string> {
  const inputs = [
    ...filesUnder(SOURCE),
    fileURLToPath(import.meta.url),
    join(ROOT, "package.json"),
  ];
  return cached(`engine/${digestFiles(inputs)}`, async (draft) => {
    progress("Compiling the engine to C...");
    mkdirSync(draft);
    writeFileSync(join(draft, "module.wasm"), await compileToWasm());
    writeFileSync(join(draft, "protocol.h"), protocolHeader());
    await run(
      [...(await findWasm2c()), "module.wasm", "--module-name=module", "--output=module.c"],
      { cwd: draft },
    );
    const module = join(draft, "module.c");
    writeFileSync(module, adaptC(readFileSync(module, "utf8")));
  });
}

/** Puts the engine where code that runs under Node looks for it. */
export async function installEngine(): Promise<void> {
  writeIfChanged(
    fileURLToPath(ENGINE_FILE),
    readFileSync(join(await buildEngine(), "module.wasm")),
  );
}
