import { copyFileSync } from "node:fs";
import { join } from "node:path";
import { compile, link, OWN_FLAGS } from "../../tools/build/compiler";
import { buildLibrary } from "../../tools/build/library";
import { hostTarget } from "../../tools/build/targets";
import { ROOT } from "../../tools/paths";
import { run } from "../../tools/shell";
import { godotSuite } from "./godot-suite";

const target = hostTarget();

async function useSanitizedLibrary(project) {
  const flags = ["-O1", "-g", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"];
  const unstripped = { ...target, linkFlags: ["-shared", "-pthread", "-lm"] };
  copyFileSync(
    await buildLibrary(unstripped, flags),
    join(project, "addons/timbrel/bin", target.library),
  );
  const shim = {
    path: join(ROOT, "native/harness/plain_dlopen.c"),
    flags: OWN_FLAGS,
    includes: [],
  };
  const preloads = [
    await link(target, "plain_dlopen.so", await compile(target, [shim]), ["-shared"]),
    (await run([target.compiler, "-print-file-name=libasan.so"])).trim(),
  ];
  return {
    LD_PRELOAD: preloads.join(":"),
    ASAN_OPTIONS: "verify_asan_link_order=0:alloc_dealloc_mismatch=0",
  };
}

/** Runs a Godot suite on a library that is built with AddressSanitizer and UBSan. */
export function sanitizedSuite(suite) {
  godotSuite(suite, {
    title: `${suite} under AddressSanitizer and UBSan`,
    prepare: useSanitizedLibrary,
  });
}
