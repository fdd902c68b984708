// What a node, a link or a risk is, beside the pointer.

import { byId, fill, html, named } from "./dom.js";

const OFFSET = 14;
const MOST_RISKS = 12;

export function showTooltip(thing, point) {
  const tooltip = byId("tooltip");
  tooltip.hidden = !thing;
  if (!thing) return;
  const line = (...parts) => html("p", { class: "quiet" }, parts);
  fill(
    tooltip,
    html("strong", {}, thing.kind === "link" && "Link ", named(thing)),
    thing.ends && line(named(thing.ends[0]), " to ", named(thing.ends[1])),
    thing.facts && line(thing.facts),
    thing.guessed && line("It has no coordinates, so this position is a guess."),
    riskNames(thing.risks?.filter((risk) => !risk.isLinkAlone) ?? []),
  );
  const { clientWidth, clientHeight } = byId("stage");
  const beside = (at, size, room) =>
    Math.max(0, at + OFFSET + size > room ? at - OFFSET - size : at + OFFSET);
  tooltip.style.left = `${beside(point[0], tooltip.offsetWidth, clientWidth)}px`;
  tooltip.style.top = `${beside(point[1], tooltip.offsetHeight, clientHeight)}px`;
}

function riskNames(some) {
  const names = some.slice(0, MOST_RISKS).map((risk, index) => [index > 0 && ", ", named(risk)]);
  const rest = some.length > MOST_RISKS && ` and ${some.length - MOST_RISKS} more`;
  return some.length > 0 && html("p", {}, "Risks: ", names, rest);
}
