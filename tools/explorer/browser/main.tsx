import "./styles/base.css";
import "./styles/reader.css";
import "./styles/stepper.css";
import "./styles/panels.css";
import { render } from "preact";
import { CONTENT_ID } from "../content.ts";
import { App } from "./app.tsx";
import { openLibrary } from "./library.ts";
import { VIEWS } from "./views.ts";

const content = JSON.parse(document.getElementById(CONTENT_ID)?.textContent ?? "");
render(<App library={openLibrary(content, VIEWS)} />, document.body.appendChild(document.createElement("div")));
