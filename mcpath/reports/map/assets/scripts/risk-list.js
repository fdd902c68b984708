// The list of every risk, on a route or not.

import { risks } from "./data.js";
import { byId, countNoun, html, named } from "./dom.js";
import { highlightButton } from "./highlight-button.js";
import { searchList } from "./search-list.js";

export function startRiskList() {
  const items = risks.filter((risk) => !risk.isOwnRisk);
  const textsOf = (risk) => [risk.name, risk.facts];
  if (items.length) searchList(byId("risks"), { items, noun: "risk", rowOf: riskRow, textsOf });
}

function riskRow(risk) {
  const members = [
    [risk.links.length, "link"],
    [risk.nodes.length, "node"],
  ];
  const extent = members
    .filter(([count]) => count)
    .map((member) => countNoun(...member))
    .join(", ");
  return highlightButton(risk, "", named(risk), html("span", { class: "quiet" }, extent));
}
