// The tooltip that describes the node, link, feature or risk under the pointer.

import { byId, fill, html, named } from "./dom.js";

const OFFSET = 14;
const MAX_RISKS = 12;

export function showTooltip(item, point, isMoved) {
  const tooltip = byId("tooltip");
  tooltip.hidden = !item;
  if (!item) return;
  const line = (...parts) => html("p", { class: "quiet" }, parts);
  fill(
    tooltip,
    html("strong", {}, item.kind === "link" && (item.isCandidate ? "Candidate " : "Link "), named(item)),
    item.ends && line(named(item.ends[0]), " to ", named(item.ends[1])),
    item.facts && line(item.facts),
    item.doubts && line(item.doubts),
    item.guessed && line("It has no coordinates, so this position is a guess."),
    isMoved && line("It is drawn aside from a site very near it. Zoom in for its true place."),
    riskNames(item.risks?.filter((risk) => !risk.isOwnRisk) ?? []),
  );
  const { clientWidth, clientHeight } = byId("stage");
  const beside = (at, size, room) =>
    Math.max(0, at + OFFSET + size > room ? at - OFFSET - size : at + OFFSET);
  tooltip.style.left = `${beside(point[0], tooltip.offsetWidth, clientWidth)}px`;
  tooltip.style.top = `${beside(point[1], tooltip.offsetHeight, clientHeight)}px`;
}

function riskNames(some) {
  const names = some.slice(0, MAX_RISKS).map((risk, index) => [index > 0 && ", ", named(risk)]);
  const rest = some.length > MAX_RISKS && ` and ${some.length - MAX_RISKS} more`;
  return some.length > 0 && html("p", {}, "Risks: ", names, rest);
}
