// Starts the page.

import { choose, startConnectionList } from "./connection-list.js";
import { connections, data, failure, features, links } from "./data.js";
import { showDetails } from "./details.js";
import { byId, fill, html, withWholeFlags } from "./dom.js";
import { showLegend } from "./legend.js";
import { startMap } from "./map-view.js";
import { startRiskList } from "./risk-list.js";
import { watch } from "./state.js";

byId("totals").textContent = data.totals;
byId("caption").textContent = data.frame.caption;
for (const text of data.warnings) {
  byId("warnings").append(html("p", { class: "note" }, withWholeFlags(text)));
}
byId("warnings").hidden = data.warnings.length === 0;
byId("credit").textContent = data.frame.credit;
fill(byId("outcome"), withWholeFlags(data.summary));
byId("outcome").hidden = !data.summary;
byId("legend-shared").hidden =
  connections.every(({ routes }) => routes.length === 0) &&
  features.every(({ style }) => style !== "shared");
byId("legend-failed").hidden = failure.links.length + failure.nodes.length === 0;
byId("legend-doubt").hidden = !links.some((link) => link.doubts);

startMap();
startRiskList();
showLegend();
watch(["route"], showDetails);
watch(["route"], showLegend);
if (connections.length > 0) choose(connections[0]);
if (connections.length > 1) startConnectionList();
