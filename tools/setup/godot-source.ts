// Debian's source of Godot lacks the libraries that Debian has packages of. These are put back.

import { cpSync, mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { unpackDebianSource } from "./debian";

const OLDER_SUITE = "bookworm";

/** Each is a source package, its suite, and where its parts go under thirdparty/. */
const LIBRARIES: [name: string, suite: string | undefined, parts: Record<string, string>][] = [
  ["zlib", OLDER_SUITE, { ".": "zlib" }],
  ["libzstd", undefined, { lib: "zstd" }],
  [
    "libpng1.6",
    OLDER_SUITE,
    { ".": "libpng", "scripts/pnglibconf.h.prebuilt": "libpng/pnglibconf.h" },
  ],
  ["libogg", OLDER_SUITE, { src: "libogg", include: "libogg" }],
  ["libvorbis", OLDER_SUITE, { lib: "libvorbis", include: "libvorbis" }],
  ["mbedtls", undefined, { include: "mbedtls/include", library: "mbedtls/library" }],
];

const MBEDTLS_OPTIONS =
  "PLATFORM_C AES_C BASE64_C CTR_DRBG_C ENTROPY_C MD_C MD5_C SHA1_C SHA256_C CIPHER_MODE_CBC " +
  "CIPHER_MODE_CFB NO_DEFAULT_ENTROPY_SOURCES NO_PLATFORM_ENTROPY";

/** What Godot adds to those libraries, or their own configure scripts would write. */
const ADDED_FILES: Record<string, string> = {
  "certs/ca-bundle.crt": "",
  "libogg/ogg/config_types.h": `#include <stdint.h>\n${[16, 32, 64]
    .map((n) => `typedef int${n}_t ogg_int${n}_t;\ntypedef uint${n}_t ogg_uint${n}_t;\n`)
    .join("")}`,
  "mbedtls/include/godot_core_mbedtls_config.h": MBEDTLS_OPTIONS.replace(
    /(\w+) ?/g,
    "#define MBEDTLS_$1\n",
  ),
  "mbedtls/library/godot_core_mbedtls_platform.c":
    '#include "platform_util.c"\n#include "platform.c"\n',
};

/** Writes a tree that builds a small export template. */
export async function copyGodotSource(folder: string): Promise<void> {
  cpSync(await unpackDebianSource("godot"), folder, { recursive: true });
  const thirdParty = join(folder, "thirdparty");
  for (const [name, suite, parts] of LIBRARIES) {
    const source = await unpackDebianSource(name, suite);
    for (const [from, to] of Object.entries(parts))
      cpSync(join(source, from), join(thirdParty, to), { recursive: true });
  }
  mkdirSync(join(thirdParty, "certs"));
  for (const [name, text] of Object.entries(ADDED_FILES))
    writeFileSync(join(thirdParty, name), text);
}
