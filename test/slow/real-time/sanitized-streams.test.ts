import { describe } from "vitest";
import { canRun } from "../../../tools/test-needs";
import { sanitizedSuite } from "../../support/sanitized";

describe.runIf(canRun("sanitizers"))("on Linux", () => {
  for (const suite of ["patches", "streams", "steering", "effects", "random_calls"])
    sanitizedSuite(suite);
});
