// The lines and dots of the map, from the bottom layer to the top.

import { failure, links, shownFeatures } from "./data.js";
import { byId, fill, svg } from "./dom.js";
import { sharedParts } from "./hazards.js";
import { pathData, pointAlong } from "./segments.js";
import { END_RADIUS } from "./snapshot.js";

export const MARKER_RADIUS = 5;

export function drawScene(snapshot, route, lit, signs) {
  const lines = (kind, some) => svg("path", { class: kind, d: linesOf(snapshot, some) });
  const dots = (kind, some) => svg("path", { class: kind, d: dotsOf(snapshot, some) });
  const band = (kind, part, some) => [lines(kind, some), dots(`${kind} spot`, part.nodes)];
  // A risk whose place is known is highlighted there, and its links only get a thin line.
  const litLines = lit?.features.length > 0 ? lit.features : lit?.links;
  const shared = route && sharedParts(route);
  const seen = [...snapshot.points.keys()].filter((node) => !route?.nodes.has(node));
  const pathsOf = (role) => route?.paths.filter((path) => path.role === role) ?? [];
  const [working, backups] = [pathsOf("working"), pathsOf("backup")];
  const drawPath = (path) =>
    svg("path", { class: path.style, d: pathData(snapshot.segmentsAlong(path)) });
  const newPathLinks = new Set([...working, ...backups].flatMap((path) => path.links));
  const sleeved = working[0]?.links.filter((link) => backups.some((b) => b.links.includes(link)));
  const features = shownFeatures(route).filter(({ style }) => style !== "shared");
  const isEndZone = ({ style }) => style === "end";
  const drawFeature = (feature) => lines(featureStyle(feature), [feature]);
  byId("scene").style.setProperty("--node-radius", `${snapshot.nodeRadius}px`);
  fill(
    byId("scene"),
    features.filter(isEndZone).map(drawFeature),
    shared && hasAny(shared) && band("shared", shared, [...shared.links, ...shared.features]),
    route && lines("doubt", [...route.unverifiedLinks, ...route.inactiveLinks]),
    route?.newLinks.length > 0 && lines("new", route.newLinks),
    lines("links", links.filter((link) => !link.doubts && !link.isCandidate)),
    lines("candidate", links.filter((link) => !link.doubts && link.isCandidate)),
    lines("links-in-doubt", links.filter((link) => link.doubts)),
    lit && [band("lit-edge", lit, litLines), band("lit", lit, litLines)],
    lit && lines("lit-core", lit.links),
    features.filter((feature) => !isEndZone(feature)).map(drawFeature),
    pathsOf("existing").map(drawPath),
    lines("casing", newPathLinks),
    dots("nodes", seen),
    dots(
      "hollow",
      seen.filter((node) => node.guessed),
    ),
    working.map(drawPath),
    // On a link that it shares with the working path, a backup runs inside a wider working line.
    sleeved?.length > 0 && [lines("sleeve", sleeved), lines("casing", sleeved)],
    backups.map(drawPath),
    route && stopsLayer(snapshot, route),
    markers(snapshot, route),
    signs.map(({ at: [x, y] }) => svg("use", { href: "#hazard", x, y })),
    crosses(snapshot),
  );
}

/** The classes of a feature's line. */
export function featureStyle({ style, shade }) {
  if (style === "route") return `route shade-${shade}`;
  return style === "end" ? "end-zone" : style;
}

const hasAny = (part) => part.links.size + part.nodes.size + part.features.length > 0;

/** The features in view that are only a point, each with its place on the screen. */
export function pointFeatures(snapshot, route) {
  return shownFeatures(route)
    .filter((feature) => feature.pieces.length === 0)
    .map((feature) => ({ feature, at: snapshot.middleOf(feature) }))
    .filter(({ at }) => at);
}

function markers(snapshot, route) {
  return pointFeatures(snapshot, route).map(({ at: [cx, cy] }) =>
    svg("circle", { class: "stop", cx, cy, r: MARKER_RADIUS }),
  );
}

/** A cross on each link and node that fails. It is off the middle, where warning signs go. */
function crosses(snapshot) {
  const points = [
    ...failure.links.map((link) => pointAlong(snapshot.segments(link), 0.38)),
    ...failure.nodes.map((node) => snapshot.points.get(node)),
  ];
  return points.filter(Boolean).map(([x, y]) => svg("use", { href: "#cross", x, y }));
}

const linesOf = (snapshot, some) => pathData([...some].flatMap((link) => snapshot.segments(link)));

/** Dots are lines of no length, so that thousands of them make one element. */
const dotsOf = (snapshot, some) =>
  pathData(
    [...some]
      .map((node) => snapshot.points.get(node))
      .filter(Boolean)
      .map((at) => [at, at]),
  );

function stopsLayer(snapshot, route) {
  return [...snapshot.stops].reverse().map((node) => {
    const [cx, cy] = snapshot.points.get(node);
    const isEnd = route.ends.includes(node);
    const kind = isEnd ? "stop is-end" : node.guessed ? "stop is-guessed" : "stop";
    return svg("circle", { class: kind, cx, cy, r: isEnd ? END_RADIUS : snapshot.stopRadius });
  });
}
