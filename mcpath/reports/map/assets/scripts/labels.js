// The labels of the map. The most important are placed first; those that do not fit are hidden.

import { links, nodes, shownFeatures } from "./data.js";
import { byId, fill, svg } from "./dom.js";
import { SIGN_RADIUS } from "./hazards.js";
import { bestSpot } from "./label-spots.js";
import { DOT_COST, LINK_COST, Occupancy, ROUTE_COST, TAKEN } from "./occupancy.js";
import { MARKER_RADIUS, pointFeatures } from "./scene.js";
import { pathData } from "./segments.js";
import { CROWD, END_RADIUS } from "./snapshot.js";

const MAX_LABEL_LENGTH = 32; // characters; the tooltip has the whole name
const PATCH = 30; // px; in a crowded view, each square of this size labels one off-route node
const MAX_SEGMENTS_AVOIDED = 2500;

// In px, `gaps` are the distances tried, and `padding` is kept free around a crowded label.
// `tolerance` is the most that its spot may cost.
const KINDS = {
  end: { size: 14, weight: 700, gaps: [3, 16, 32], padding: 4, tolerance: Number.MAX_VALUE },
  risk: { size: 12.5, weight: 700, gaps: [3, 16, 32], padding: 4, tolerance: Number.MAX_VALUE },
  stop: { size: 12.5, weight: 600, gaps: [3, 16], padding: 5, tolerance: ROUTE_COST * 3 },
  other: { size: 11.5, weight: 400, gaps: [3], padding: 18, tolerance: ROUTE_COST - 1 },
};

const byDegree = [...nodes].sort((a, b) => b.degree - a.degree);
const ruler = document.createElement("canvas").getContext("2d");
const { fontFamily } = getComputedStyle(document.body);

export function drawLabels(snapshot, route, signs) {
  const screen = obstacles(snapshot, route, signs);
  const isCrowded = snapshot.points.size > CROWD;
  const otherNodes = [...snapshot.points].filter(([node]) => !isCrowded || route?.nodes.has(node));
  const otherNodePoints = otherNodes.map(([, at]) => at);

  function draw({ kind, name, at, radius }) {
    const { size, weight, gaps, padding, tolerance } = KINDS[kind];
    const text = shortened(name);
    ruler.font = `${weight} ${size}px ${fontFamily}`;
    const half = [ruler.measureText(text).width / 2, size * 0.6];
    const otherPoints = kind === "risk" ? [] : otherNodePoints;
    const spot = bestSpot({ at, radius, half, gaps }, screen, otherPoints);
    if (spot.cost > tolerance) return null;
    screen.claim(spot.box, TAKEN, isCrowded ? padding : 1);
    const [x, y] = spot.centre;
    return [
      spot.leader && svg("path", { class: "leader", d: pathData([spot.leader]) }),
      svg("text", { class: kind, x, y, "font-size": size, "font-weight": weight }, text),
    ];
  }

  fill(byId("labels"), candidateLabels(snapshot, route, signs).map(draw));
}

function shortened(name) {
  const letters = Array.from(name);
  if (letters.length <= MAX_LABEL_LENGTH) return name;
  return `${letters.slice(0, MAX_LABEL_LENGTH - 1).join("")}…`;
}

/** The labels to try, in order of importance. */
function candidateLabels(snapshot, route, signs) {
  const tried = new Set();
  const labelsOf = (someNodes, kind, radius) =>
    someNodes.flatMap((node) => {
      if (!snapshot.points.has(node) || tried.has(node)) return [];
      tried.add(node);
      return [{ kind, radius, name: node.name, at: snapshot.points.get(node) }];
    });
  const routeNodes = byDegree.filter((node) => snapshot.stops.includes(node));
  const sharedStops = routeNodes.filter((node) => route.sharedNodes.includes(node));
  const stops = [...sharedStops, ...routeNodes];
  return [
    ...labelsOf(route?.ends ?? [], "end", END_RADIUS),
    ...signs.map(({ risk, at }) => ({ kind: "risk", radius: SIGN_RADIUS, name: risk.name, at })),
    ...labelsOf(stops, "stop", snapshot.stopRadius),
    ...pointFeatures(snapshot, route)
      .filter(({ feature }) => feature.style !== "shared") // those have a sign
      .map(({ feature, at }) => ({ kind: "stop", radius: MARKER_RADIUS, name: feature.name, at })),
    ...thinned(labelsOf(byDegree, "other", snapshot.nodeRadius)),
  ];
}

function thinned(labels) {
  if (labels.length <= CROWD) return labels;
  const patches = new Set();
  return labels.filter(({ at }) => {
    const patch = at.map((value) => Math.floor(value / PATCH)).join();
    const isFirst = !patches.has(patch);
    patches.add(patch);
    return isFirst;
  });
}

function obstacles(snapshot, route, signs) {
  const screen = new Occupancy(snapshot.camera.width, snapshot.camera.height);
  const segments = links.flatMap((link) => snapshot.segments(link));
  if (segments.length <= MAX_SEGMENTS_AVOIDED) {
    for (const segment of segments) screen.claimLine(segment, LINK_COST, 0);
  }
  for (const line of [...(route?.links ?? []), ...shownFeatures(route)]) {
    for (const segment of snapshot.segments(line)) screen.claimLine(segment, ROUTE_COST, 1);
  }
  for (const [node, at] of snapshot.points) {
    const cost = route?.nodes.has(node) ? TAKEN : DOT_COST;
    screen.claimPoint(
      at,
      cost,
      (route?.ends.includes(node) ? END_RADIUS : snapshot.nodeRadius) - 1,
    );
  }
  for (const { at } of signs) screen.claimPoint(at, TAKEN, SIGN_RADIUS - 2);
  for (const overlay of document.querySelectorAll(".overlay")) {
    const { offsetLeft: x, offsetTop: y, offsetWidth, offsetHeight } = overlay;
    screen.claim([x, y, x + offsetWidth, y + offsetHeight], TAKEN, 2);
  }
  return screen;
}
