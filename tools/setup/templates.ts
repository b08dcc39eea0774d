// Export templates of other platforms, to run the tests in. Debian has none, so they are built.

import {
  cpSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { availableParallelism } from "node:os";
import { delimiter, join } from "node:path";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { cached, digestFiles, filesUnder } from "../cache";
import { CACHE } from "../paths";
import { Failure, findOnPath, namedPath, progress, show } from "../shell";
import { findEmscripten } from "./emscripten";
import { officialTemplate } from "./godot-release";
import { copyGodotSource } from "./godot-source";

/**
 * The templates are unoptimised and have only the modules that the suites need, so that they build
 * quickly.
 */
const COMMON_OPTIONS = [
  "target=template_release optimize=none debug_symbols=no lto=none warnings=no progress=yes",
  "scu_build=yes scu_limit=64 disable_path_overrides=no modules_enabled_by_default=no",
  ...["gdscript", "ogg", "vorbis", "interactive_music"].map((name) => `module_${name}_enabled=yes`),
  ...["advanced_gui", "navigation_2d", "navigation_3d", "xr"].map((name) => `disable_${name}=yes`),
  "opengl3=no vulkan=no d3d12=no brotli=no minizip=no builtin_certs=no accesskit=no sdl=no",
].join(" ");

const MINGW = "x86_64-w64-mingw32-";

/** GNU ld takes far too long over Godot, and Debian's MinGW ignores -fuse-ld. */
const LINK_WITH_LLD = `#!/usr/bin/env bash
[[ " $* " == *".exe "* ]] || exec ${MINGW}g++-posix "$@"
eval "command=($(${MINGW}g++-posix -### -fno-use-linker-plugin "$@" 2>&1 | grep /collect2))"
exec "$(command -v ld.lld || command -v ld.lld-14)" "\${command[@]:1}"
`;

async function mingwCommands(): Promise<string> {
  return cached("mingw-commands", async (draft) => {
    mkdirSync(draft);
    for (const name of ["gcc", "gcc-ar", "gcc-ranlib"]) {
      const program = findOnPath(`${MINGW}${name}-posix`);
      if (!program) throw new Failure("This needs Debian's g++-mingw-w64-x86-64-posix and lld.");
      symlinkSync(program, join(draft, MINGW + name));
    }
    writeFileSync(join(draft, `${MINGW}g++`), LINK_WITH_LLD, { mode: 0o755 });
  });
}

const TEMPLATES = {
  web: {
    variable: "GODOT_WEB_TEMPLATE",
    official: "web_dlink_nothreads_release.zip",
    options: "platform=web dlink_enabled=yes threads=no",
    product: /\.zip$/,
    commands: findEmscripten,
  },
  "web-threads": {
    variable: "GODOT_WEB_THREADS_TEMPLATE",
    official: "web_dlink_release.zip",
    options: "platform=web dlink_enabled=yes threads=yes",
    product: /\.zip$/,
    commands: findEmscripten,
  },
  windows: {
    variable: "GODOT_WINDOWS_TEMPLATE",
    official: "windows_release_x86_64.exe",
    options: "platform=windows arch=x86_64 windows_subsystem=console",
    product: /\.exe$/,
    commands: mingwCommands,
  },
};

export type TemplateName = keyof typeof TEMPLATES;

/** Builds a template. A build that was interrupted is resumed. */
function buildTemplate(name: TemplateName): Promise<string> {
  const { variable, options, product, commands } = TEMPLATES[name];
  return cached(`templates/${name}.${name === "windows" ? "exe" : "zip"}`, async (draft) => {
    if (!findOnPath("scons"))
      throw new Failure(`Install scons, or name a template in ${variable}.`);
    const tree = join(CACHE, "templates", `${name}-source`);
    if (!existsSync(tree)) {
      rmSync(`${tree}.draft`, { recursive: true, force: true });
      await copyGodotSource(`${tree}.draft`);
      renameSync(`${tree}.draft`, tree);
    }
    progress(`Building Godot's ${name} template. This takes about twenty minutes of one core...`);
    const values = `-j${availableParallelism()} ${COMMON_OPTIONS} ${options}`.split(" ");
    const PATH = (await commands()) + delimiter + process.env.PATH;
    await show(["scons", ...values], { cwd: tree, env: { ...process.env, PATH } });
    cpSync(filesUnder(join(tree, "bin"), product)[0], draft);
    rmSync(tree, { recursive: true });
  });
}

/** Emscripten 6.0 exports the heap's views as each worker starts, which fails: it has no memory yet. */
function withoutEarlyHeapExports(zip: string): Promise<string> {
  return cached(`templates/mended-${digestFiles([zip])}.zip`, async (draft) => {
    const files = unzipSync(readFileSync(zip));
    const script = strFromU8(files["godot.js"]).replace(/^Module\["HEAP\w+"\] = \(grow.*$/gm, "");
    writeFileSync(draft, zipSync({ ...files, "godot.js": strToU8(script) }, { level: 1 }));
  });
}

/**
 * Returns the template that its environment variable names, where "official" fetches Godot's own.
 * Otherwise one is built from Debian's source.
 */
export async function findTemplate(name: TemplateName): Promise<string> {
  const { variable, official } = TEMPLATES[name];
  if (process.env[variable] === "official") return officialTemplate(official);
  const named = namedPath(variable);
  if (named) return named;
  const built = await buildTemplate(name);
  return name === "web-threads" ? withoutEarlyHeapExports(built) : built;
}
