import "uplot/dist/uPlot.min.css";
import "./styles/base.css";
import "./styles/layout.css";
import "./styles/panels.css";
import { render } from "preact";
import { startWatching } from "./state/live";
import { startListing } from "./state/recordings";
import { App } from "./ui/App";

startWatching();
startListing();
render(<App />, document.body);
