import { render } from "preact";
import { watchStatus } from "./api/status";
import { App } from "./app/App";

render(<App />, document.getElementById("app") ?? document.body);
watchStatus();
