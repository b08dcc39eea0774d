// scripts/engine → AssemblyScript → WebAssembly → C.

import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import * as protocol from "../../scripts/engine/protocol";
import { ENGINE_FILE } from "../../scripts/patch/engine-binary";
import { cached, digestFiles, filesUnder, writeIfChanged } from "../cache";
import { ROOT } from "../paths";
import { Failure, npmTool, progress, run } from "../shell";

// By a variable, since its types would replace the globals of the whole project.
const ASC = "assemblyscript/asc";
const SOURCE = join(ROOT, "scripts", "engine");

/** AssemblyScript has no `import type`, and TypeScript no decorators on functions. */
function toAssemblyScript(source: string): string {
  return source
    .replace(/^import[^;]*;/gm, (statement) => statement.replace(/\btype /g, ""))
    .replace(/@inline\s*\*\//g, "*/ @inline");
}

async function compileToWasm(): Promise<Uint8Array> {
  const { default: asc } = await import(ASC);
  let wasm: Uint8Array = new Uint8Array();
  const options = [
    // -O3 would fold the loops that are inlined for each waveform back into one.
    "-O2",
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

const CHEAPER_ACCESS: [from: string, to: string][] = [
  // wasm2c forces each load into an integer register, for guard pages.
  ["force_read(result);", ""],
  // The bounds check needs only an access's first byte: wasm-rt.c leaves room for the rest.
  ["a + (uint64_t)sizeof(t) > mem->size", "a >= mem->size"],
];

function cheapenAccess(source: string): string {
  return CHEAPER_ACCESS.reduce((text, [from, to]) => {
    if (!text.includes(from)) throw new Failure("wasm2c's output has changed.");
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
    REPORT_NOTE_STARTED: Report.NoteStarted,
    REPORT_FAULT: Report.Fault,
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
      [...npmTool("wabt/bin/wasm2c"), "module.wasm", "--module-name=module", "--output=module.c"],
      { cwd: draft },
    );
    const module = join(draft, "module.c");
    writeFileSync(module, cheapenAccess(readFileSync(module, "utf8")));
  });
}

/** Puts the engine where code that runs under Node looks for it. */
export async function installEngine(): Promise<void> {
  writeIfChanged(
    fileURLToPath(ENGINE_FILE),
    readFileSync(join(await buildEngine(), "module.wasm")),
  );
}
