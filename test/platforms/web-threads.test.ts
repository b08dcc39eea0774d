import { platformSuites } from "../support/platform-suites";

platformSuites("web-threads");
