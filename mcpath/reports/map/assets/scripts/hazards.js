// What the paths of a route have in common, and where its warning signs go.

import { onRoute, shownFeatures } from "./data.js";
import { lengthOf, pointAlong } from "./segments.js";

export const SIGN_RADIUS = 10;
const AROUND_A_NODE = [[0, -2], [-2.2, -1], [2.2, -1], [-2.2, 1.2], [2.2, 1.2], [0, 2.4]];
const MAX_SIGNS = 8; // more would hide the route; the hatching and the panel show all risks

/** The links, nodes and stretches that two paths use, or where they have a risk in common. */
export function sharedParts(route) {
  const parts = [...route.sharedRisks.keys()].map((risk) => onRoute(route, risk));
  return {
    links: new Set([...route.sharedLinks, ...parts.flatMap((part) => part.links)]),
    nodes: new Set([...route.sharedNodes, ...parts.flatMap((part) => part.nodes)]),
    features: [...sharedFeatures(route), ...parts.flatMap((part) => part.features)],
  };
}

const sharedFeatures = (route) => shownFeatures(route).filter(({ style }) => style === "shared");

/** A sign for each shared risk in view: by its end site, node or stretch, else on a link. */
export function warningSigns(route, snapshot) {
  const signs = [];
  const isClear = (at) => signs.every((sign) => lengthOf([sign.at, at]) > 2 * SIGN_RADIUS);
  const selected = route.features.filter(({ style }) => style === "shared");
  const stretches = new Set([...selected, ...sharedFeatures(route)]);
  for (const risk of [...route.sharedRisks.keys(), ...stretches]) {
    const place = stretches.has(risk) ? risk : placeOf(route, risk);
    const at = spotsOf(place, snapshot).find(isClear);
    if (at) signs.push({ risk, at });
    if (signs.length === MAX_SIGNS) break;
  }
  return signs;
}

/** Where a risk is. A zone around an end site covers whole links, but is shown at the site. */
function placeOf(route, risk) {
  const part = onRoute(route, risk);
  if (route.sharedRisks.get(risk) !== "end site" || part.features.length > 0) return part;
  const isTaken = (end) =>
    [...route.links].every((link) => !link.ends.includes(end) || part.links.includes(link));
  return { ...part, nodes: [...part.nodes, ...route.ends.filter(isTaken)] };
}

function spotsOf(part, snapshot) {
  // A sign goes beside a stretch, because it would hide a short one.
  const points = [
    ...part.nodes.map((node) => snapshot.points.get(node)),
    ...part.features.map((feature) => snapshot.middleOf(feature)),
  ].filter(Boolean);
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
