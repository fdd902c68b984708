// The lines and dots of the map, from the bottom layer to the top.

import { failure, links } from "./data.js";
import { byId, fill, svg } from "./dom.js";
import { sharedParts } from "./hazards.js";
import { pathData, pointAlong } from "./segments.js";

export const END_RADIUS = 8;

export const stopRadius = (snapshot) => snapshot.nodeRadius + 1.4;

export function drawScene(snapshot, route, lit, signs) {
  const lines = (kind, some) => svg("path", { class: kind, d: linesOf(snapshot, some) });
  const dots = (kind, some) => svg("path", { class: kind, d: dotsOf(snapshot, some) });
  const band = (kind, part) => [lines(kind, part.links), dots(`${kind} spot`, part.nodes)];
  const seen = [...snapshot.points.keys()];
  const [working, backup] = route?.paths ?? [];
  byId("scene").style.setProperty("--node-radius", `${snapshot.nodeRadius}px`);
  fill(
    byId("scene"),
    backup && band("shared", sharedParts(route)),
    route && lines("doubt", [...route.unverifiedLinks, ...route.inactiveLinks]),
    lines("links", links.filter((link) => !link.doubts)),
    lines("links-in-doubt", links.filter((link) => link.doubts)),
    lit && [band("lit-edge", lit), band("lit", lit), lines("lit-core", lit.links)],
    working && lines("casing", route.links),
    dots("nodes", seen),
    dots(
      "hollow",
      seen.filter((node) => node.guessed),
    ),
    working && lines("working", working.links),
    // On a link that both paths use, the backup runs inside a wider working line.
    backup && [lines("sleeve", route.sharedLinks), lines("casing", route.sharedLinks)],
    backup && lines("backup", backup.links),
    route && stopsLayer(snapshot, route),
    signs.map(({ at: [x, y] }) => svg("use", { href: "#hazard", x, y })),
    failure && crosses(snapshot),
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
  const seen = [...route.nodes].reverse().filter((node) => snapshot.points.has(node));
  return seen.map((node) => {
    const [cx, cy] = snapshot.points.get(node);
    const isEnd = route.ends.includes(node);
    const kind = isEnd ? "stop is-end" : node.guessed ? "stop is-guessed" : "stop";
    return svg("circle", { class: kind, cx, cy, r: isEnd ? END_RADIUS : stopRadius(snapshot) });
  });
}
