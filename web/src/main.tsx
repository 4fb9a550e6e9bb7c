import "uplot/dist/uPlot.min.css";
import "./styles/base.css";
import "./styles/layout.css";
import "./styles/panels.css";
import "./styles/setup.css";
import { effect, untracked } from "@preact/signals";
import { render } from "preact";
import { beginNewRig } from "./setup/draft";
import { startWatching } from "./state/live";
import { startListing } from "./state/recordings";
import { chosenRig, hasRigs } from "./state/rigs";
import { App } from "./ui/App";

// Somebody who has no rig yet is met by the set-up.
effect(() => void (hasRigs.value && untracked(() => chosenRig.value || beginNewRig())));
startWatching();
startListing();
render(<App />, document.body);
