import { platformSuites } from "../support/platform-suites";

platformSuites("windows");
