import { Failure, findOnPath } from "../shell";
import pack from "./package";
import test from "./test";

const PROGRAMS = {
  wine: "wine and wine64",
  "qemu-aarch64": "qemu-user",
  "xvfb-run": "xvfb, xauth and libgl1-mesa-dri",
};

/** Checks the zip's libraries for other platforms. It needs more than `npm test` may ask for. */
export default async function platforms(): Promise<void> {
  for (const [program, debianPackage] of Object.entries(PROGRAMS)) {
    if (!findOnPath(program))
      throw new Failure(`This needs ${program}. Install Debian's ${debianPackage}.`);
  }
  await pack([]);
  process.env.TIMBREL_TESTS = "platforms";
  await test([]);
}
