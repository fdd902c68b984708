// What the two paths of a route have in common, and where its warning signs go.

import { onRoute } from "./data.js";
import { lengthOf, pointAlong } from "./segments.js";

export const SIGN_RADIUS = 10;
const AROUND_A_NODE = [[0, -2], [-2.2, -1], [2.2, -1], [-2.2, 1.2], [2.2, 1.2], [0, 2.4]];
const MAX_SIGNS = 8; // more would hide the route; the hatching and the panel show all risks

/** The links and nodes of a route that both paths use, or that carry a risk that both have. */
export function sharedParts(route) {
  const parts = [...route.sharedRisks.keys()].map((risk) => onRoute(route, risk));
  return {
    links: new Set([...route.sharedLinks, ...parts.flatMap((part) => part.links)]),
    nodes: new Set([...route.sharedNodes, ...parts.flatMap((part) => part.nodes)]),
  };
}

/** A sign for each shared risk in view: by its end site or node, else on its longest link. */
export function warningSigns(route, snapshot) {
  const signs = [];
  const isClear = (at) => signs.every((sign) => lengthOf([sign.at, at]) > 2 * SIGN_RADIUS);
  for (const risk of route.sharedRisks.keys()) {
    const at = spotsOf(placeOf(route, risk), snapshot).find(isClear);
    if (at) signs.push({ risk, at });
    if (signs.length === MAX_SIGNS) break;
  }
  return signs;
}

/** Where a risk is. A zone around an end site covers whole links, but is shown at the site. */
function placeOf(route, risk) {
  const part = onRoute(route, risk);
  if (route.sharedRisks.get(risk) !== "end site") return part;
  const isTaken = (end) =>
    [...route.links].every((link) => !link.ends.includes(end) || part.links.includes(link));
  return { ...part, nodes: [...part.nodes, ...route.ends.filter(isTaken)] };
}

function spotsOf(part, snapshot) {
  const points = part.nodes
    .filter((node) => snapshot.points.has(node))
    .map((node) => snapshot.points.get(node));
  const byNodes = AROUND_A_NODE.flatMap(([right, down]) =>
    points.map(([x, y]) => [x + right * SIGN_RADIUS, y + down * SIGN_RADIUS]),
  );
  const lines = part.links
    .map((link) => snapshot.segments(link))
    .filter((segments) => segments.length)
    .sort((a, b) => lengthOf([b[0][0], b.at(-1)[1]]) - lengthOf([a[0][0], a.at(-1)[1]]));
  const onLinks = [0.5, 0.25, 0.75].flatMap((share) =>
    lines.map((line) => pointAlong(line, share)),
  );
  return [...byNodes, ...onLinks].filter((at) => snapshot.camera.isVisible(at));
}
