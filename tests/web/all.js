// Every test in one process, so that they share one browser.
import { playScenarios } from "./scenario.js";
import "./live.test.js";
import "./safety.test.js";
import "./form.test.js";
import "./records.test.js";
import "./experiments.test.js";
import "./text.test.js";
import "./pages.test.js";

playScenarios();
