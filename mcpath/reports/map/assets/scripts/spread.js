// Moves sites apart on the screen where they would hide each other. Zooming in undoes it.

import { lengthOf } from "./segments.js";

const TURNS = [0, 1, -1, 2, -2, 3, -3, 4].map((eighths) => (eighths * Math.PI) / 4);
const RINGS = [1, 2]; // a site moves at most this many gaps; after that it stays where it is

/**
 * The new point of each site that must move. `sites` have a `point` and a `radius`, and the
 * earlier ones keep their places. A site moves in its true direction, if there is room.
 */
export function spreadApart(sites) {
  const placed = [];
  const moved = new Map();
  for (const site of sites) {
    const gapTo = (other) => site.radius + other.radius + 2;
    const blocker = (point) =>
      placed.find((other) => lengthOf([other.point, point]) < gapTo(other) - 0.01);
    const other = blocker(site.point);
    const spots = other ? spotsAround(other.point, site.point, gapTo(other)) : [];
    const point = spots.find((spot) => !blocker(spot));
    if (point) moved.set(site.node, point);
    placed.push({ radius: site.radius, point: point ?? site.point });
  }
  return moved;
}

function spotsAround([x, y], towards, gap) {
  const direction = Math.atan2(towards[1] - y, towards[0] - x);
  return RINGS.flatMap((ring) =>
    TURNS.map((turn) => [
      x + ring * gap * Math.cos(direction + turn),
      y + ring * gap * Math.sin(direction + turn),
    ]),
  );
}
