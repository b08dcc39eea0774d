import { join } from "node:path";
import { findEmscripten } from "../setup/emscripten";
import { findNdk } from "../setup/ndk";
import { findIosSdk } from "../setup/xcode";
import { Failure, findOnPath, namedProgram } from "../shell";

export interface Target {
  readonly name: string;
  readonly library: string;
  readonly compiler: string;
  /** Where the compiler comes from, for when it is missing. */
  readonly compilerSource: string;
  /** Gives the folder of a compiler that need not be on PATH. */
  readonly findCompiler?: () => Promise<string>;
  /** Gives flags for both compiling and linking that depend on the machine, such as an SDK's path. */
  readonly findFlags?: () => Promise<string[]>;
  readonly compileFlags: readonly string[];
  readonly linkFlags: readonly string[];
}

const HOST_NAME = `${{ darwin: "macos", win32: "windows" }[process.platform as string] ?? "linux"}.${
  process.platform === "darwin" ? "universal" : process.arch === "arm64" ? "arm64" : "x86_64"
}`;

// Godot itself needs SSE4.2, which rounds in one instruction.
const X86_64 = ["-msse4.2"];
const ELF = ["-fPIC", "-D_GNU_SOURCE", "-ffunction-sections", "-fdata-sections"];
/** With TIMBREL_SYMBOLS set, a profiler can name the library's functions. */
const ELF_STRIP = process.env.TIMBREL_SYMBOLS ? [] : ["-s"];
const ELF_LINK = [
  "-shared",
  ...ELF_STRIP,
  "-Wl,--gc-sections",
  "-Wl,--no-undefined",
  "-pthread",
  "-lm",
];
const MAC_ARCHS = ["-arch", "x86_64", "-arch", "arm64", "-mmacosx-version-min=11.0"];
// Godot's own iOS templates start at this version.
const IOS = ["--target=arm64-apple-ios14.0"];
const IOS_STEM = "libtimbrel.ios.arm64";
const APPLE_LINK = [
  "-dynamiclib",
  "-Wl,-dead_strip",
  "-Wl,-x",
  "-Wl,-exported_symbol,_timbrel_init",
  // An export renames the library with install_name_tool, which needs room in its header.
  "-Wl,-headerpad_max_install_names",
];

const ANDROID_API = 24;
// Android 15 may have pages of 16 KB.
const ANDROID_LINK = [
  "-shared",
  "-s",
  "-Wl,--gc-sections,--no-undefined,-z,max-page-size=16384",
  "-lm",
];
// These flags match those of Godot's own web templates.
const WEB = ["-sSIDE_MODULE=2", "-sSUPPORT_LONGJMP=wasm", "-msimd128"];

function android(architecture: string, triple: string, flags: string[] = []): Omit<Target, "name"> {
  const library = `libtimbrel.android.${architecture}.so`;
  const target = `--target=${triple}-linux-android${ANDROID_API}`;
  return {
    library,
    compiler: "clang",
    compilerSource: "the Android NDK",
    findCompiler: findNdk,
    compileFlags: [target, ...ELF, ...flags],
    linkFlags: [target, ...ANDROID_LINK, `-Wl,-soname,${library}`],
  };
}

function web(variant: string, flags: string[] = []): Omit<Target, "name"> {
  return {
    library: `libtimbrel.web.${variant}.wasm`,
    compiler: "emcc",
    compilerSource: "Emscripten",
    findCompiler: findEmscripten,
    // QuickJS asks for EMSCRIPTEN, which newer versions of that do not define.
    compileFlags: [...WEB, ...flags, "-D_GNU_SOURCE", "-DEMSCRIPTEN"],
    linkFlags: [...WEB, ...flags, "-O1", "-sEXPORTED_FUNCTIONS=_timbrel_init"],
  };
}

const TARGETS: Record<string, Omit<Target, "name">> = {
  "linux.x86_64": {
    library: "libtimbrel.linux.x86_64.so",
    compiler: "x86_64-linux-gnu-gcc",
    compilerSource: "Debian's gcc-x86-64-linux-gnu",
    compileFlags: [...ELF, ...X86_64],
    linkFlags: ELF_LINK,
  },
  "linux.arm64": {
    library: "libtimbrel.linux.arm64.so",
    compiler: "aarch64-linux-gnu-gcc",
    compilerSource: "Debian's gcc-aarch64-linux-gnu and libc6-dev-arm64-cross",
    compileFlags: ELF,
    linkFlags: ELF_LINK,
  },
  "windows.x86_64": {
    library: "timbrel.windows.x86_64.dll",
    compiler: "x86_64-w64-mingw32-gcc",
    compilerSource: "Debian's gcc-mingw-w64-x86-64",
    compileFlags: X86_64,
    linkFlags: ["-shared", "-s", "-static", "-Wl,--no-insert-timestamp"],
  },
  "macos.universal": {
    library: "libtimbrel.macos.universal.dylib",
    compiler: "o64-clang",
    compilerSource: "a Mac",
    compileFlags: [...MAC_ARCHS, "-Xarch_x86_64", ...X86_64],
    // By default the linker signs only the arm64 half.
    linkFlags: [...MAC_ARCHS, ...APPLE_LINK, "-Wl,-adhoc_codesign"],
  },
  // Godot's export wraps the library in a framework, and signs it with the app.
  "ios.arm64": {
    library: `${IOS_STEM}.dylib`,
    compiler: "clang",
    compilerSource: "Xcode",
    findFlags: async () => ["-isysroot", await findIosSdk()],
    compileFlags: IOS,
    // Only an export on a Mac corrects the install name, so it is the framework's from the start.
    linkFlags: [
      ...IOS,
      ...APPLE_LINK,
      `-Wl,-install_name,@rpath/${IOS_STEM}.framework/${IOS_STEM}`,
    ],
  },
  "android.arm64": android("arm64", "aarch64"),
  "android.x86_64": android("x86_64", "x86_64", X86_64),
  "web.nothreads": web("nothreads"),
  "web.threads": web("threads", ["-pthread"]),
};

export const TARGET_NAMES = Object.keys(TARGETS);
export const WEB_TARGETS = ["web.nothreads", "web.threads"];
export const ANDROID_TARGETS = ["android.arm64", "android.x86_64"];
/** What `npm run package` builds with no more than Debian has. */
export const RELEASE_TARGETS = ["linux.x86_64", "linux.arm64", "windows.x86_64", ...WEB_TARGETS];

/** Returns the target for this machine, with its usual compiler. */
export function hostTarget(): Target {
  const target = TARGETS[HOST_NAME];
  if (!target) throw new Failure(`Timbrel has no build for ${HOST_NAME}.`);
  const compiler = namedProgram("CC") ?? ["cc", "gcc", "clang"].find(findOnPath) ?? "cc";
  const compilerSource =
    "gcc or clang: build-essential on Debian, Xcode's tools on macOS, MinGW-w64 on Windows";
  return { ...target, name: HOST_NAME, compiler, compilerSource };
}

export function targetNamed(name: string): Target {
  if (name === HOST_NAME) return hostTarget();
  if (!TARGETS[name])
    throw new Failure(`No target is called ${name}. Choose from ${TARGET_NAMES.join(", ")}.`);
  return { ...TARGETS[name], name };
}

/** Returns the target with its compiler and its SDK on this machine, which are fetched if need be. */
export async function withCompiler(target: Target): Promise<Target> {
  const folder = await target.findCompiler?.();
  const flags = (await target.findFlags?.()) ?? [];
  return {
    ...target,
    compiler: folder ? join(folder, target.compiler) : target.compiler,
    compileFlags: [...target.compileFlags, ...flags],
    linkFlags: [...target.linkFlags, ...flags],
  };
}
