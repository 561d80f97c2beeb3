import { render } from "preact";

render(<h1>iadp</h1>, document.getElementById("app") ?? document.body);
