// Where one label goes: the spot around its point that hides least and is least ambiguous.

import { ROUTE_COST, TAKEN } from "./occupancy.js";
import { along, lengthOf } from "./segments.js";

const DIRECTIONS = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [1, 1],
  [-1, -1],
  [-1, 1],
];
const LEADER_COST = 2; // for each px
const AMBIGUITY_COST = ROUTE_COST * 0.8;

/** `half` is half the label's size. `otherPoints` are nodes that it could seem to belong to. */
export function bestSpot({ at, radius, half, gaps }, screen, otherPoints) {
  let best = { cost: TAKEN };
  for (const gap of gaps) {
    for (const direction of DIRECTIONS) {
      const reach = (radius + gap) / Math.hypot(...direction);
      const [x, y] = direction.map((sign, axis) => at[axis] + sign * (reach + half[axis]));
      const box = [x - half[0], y - half[1], x + half[0], y + half[1]];
      let cost = screen.cost(box) + LEADER_COST * (gap - gaps[0]);
      if (cost >= best.cost) continue;
      const isTooNear = (point) =>
        point !== at && lengthOf(segmentToBox(box, point)) < radius + gaps[0] + 2;
      if (otherPoints.some(isTooNear)) cost += AMBIGUITY_COST;
      const way = segmentToBox(box, at);
      const leader = gap > gaps[0] && [along(way, radius / lengthOf(way)), way[1]];
      if (cost < best.cost) best = { cost, box, centre: [x, y], leader };
    }
  }
  return best;
}

/** The shortest segment from a point to a box. */
function segmentToBox([left, top, right, bottom], [x, y]) {
  return [
    [x, y],
    [Math.max(left, Math.min(right, x)), Math.max(top, Math.min(bottom, y))],
  ];
}
