// Starts the page.

import { choose, startConnectionList } from "./connection-list.js";
import { connections, data, failure, links } from "./data.js";
import { showDetails } from "./details.js";
import { byId, html } from "./dom.js";
import { showLegend } from "./legend.js";
import { startMap } from "./map-view.js";
import { startRiskList } from "./risk-list.js";
import { watch } from "./state.js";

byId("totals").textContent = data.totals;
byId("caption").textContent = data.frame.caption;
byId("warnings").append(...data.warnings.map((text) => html("p", { class: "note" }, text)));
byId("warnings").hidden = data.warnings.length === 0;
byId("credit").textContent = data.frame.credit;
byId("outcome").textContent = data.summary;
byId("outcome").hidden = !data.summary;
byId("legend-failed").hidden = failure.links.length + failure.nodes.length === 0;
byId("legend-doubt").hidden = !links.some((link) => link.doubts);

startMap();
startRiskList();
showLegend();
watch(["route"], showDetails);
watch(["route"], showLegend);
if (connections.length > 0) choose(connections[0]);
if (connections.length > 1) startConnectionList();
