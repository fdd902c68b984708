// Links as straight segments on the screen, each a pair of points.

const LANE_WIDTH = 16; // px between parallel links, where there is room
const BOW_STEPS = 14;
const SHORTEST_SEGMENT = 1; // px
const OVERHANG = 30; // px drawn beyond the edge, so that wide lines do not end inside the view

/** The segments of a link or a feature that are in view. Its ends may be given other points. */
export function segmentsOf(line, camera, [start, end] = []) {
  const pieces = line.pieces.map((piece) => onScreen(piece, camera));
  if (start) pieces[0][0] = start;
  if (end) pieces.at(-1).splice(-1, 1, end);
  const segments = [];
  for (const piece of pieces) {
    const points = line.lane ? bowed(piece, line.lane) : piece;
    for (let next = 1; next < points.length; next++) {
      const seen = clipped(points[next - 1], points[next], camera);
      if (seen) segments.push(seen);
    }
  }
  return segments;
}

/** A line on the screen, without the points that are too close together to be seen. */
function onScreen(piece, camera) {
  const points = [camera.toScreen(piece[0])];
  for (let index = 1; index < piece.length - 1; index++) {
    const point = camera.toScreen(piece[index]);
    if (lengthOf([points.at(-1), point]) >= SHORTEST_SEGMENT) points.push(point);
  }
  return [...points, camera.toScreen(piece.at(-1))];
}

/** Segments as the `d` of an SVG path. Those that touch are joined, so that dashes continue. */
export function pathData(segments) {
  const text = ([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`;
  const joins = (point, index) => index > 0 && lengthOf([segments[index - 1][1], point]) === 0;
  return segments.map(([a, b], i) => `${joins(a, i) ? "" : `M${text(a)}`}L${text(b)}`).join("");
}

export const lengthOf = ([a, b]) => Math.hypot(b[0] - a[0], b[1] - a[1]);

export const along = ([a, b], share) => [
  a[0] + (b[0] - a[0]) * share,
  a[1] + (b[1] - a[1]) * share,
];

/** The point at a share of the way along some segments, if there are any. */
export function pointAlong(segments, share) {
  let left = share * segments.reduce((sum, segment) => sum + lengthOf(segment), 0);
  for (const segment of segments) {
    const length = lengthOf(segment);
    if (left <= length) return along(segment, length && left / length);
    left -= length;
  }
  return null;
}

export function distanceTo(segment, point) {
  const [a, b] = segment;
  const ahead = (point[0] - a[0]) * (b[0] - a[0]) + (point[1] - a[1]) * (b[1] - a[1]);
  const share = Math.max(0, Math.min(1, ahead / (lengthOf(segment) ** 2 || 1)));
  return lengthOf([along(segment, share), point]);
}

/** A line curved to one side. The offset is in pixels, so it suits every zoom. */
function bowed(points, lane) {
  const [start, end] = [points[0], points.at(-1)];
  const span = lengthOf([start, end]);
  if (!span) return points;
  const offset = Math.tanh((lane * LANE_WIDTH) / (span * 0.3)) * 0.3;
  const [dx, dy] = [(start[1] - end[1]) * offset, (end[0] - start[0]) * offset];
  const cuts = Math.ceil(BOW_STEPS / (points.length - 1));
  const steps = cuts * (points.length - 1);
  return Array.from({ length: steps + 1 }, (_, step) => {
    const index = Math.floor(step / cuts);
    const [x, y] = along([points[index], points[index + 1] ?? end], (step % cuts) / cuts);
    const push = 4 * (step / steps) * (1 - step / steps);
    return [x + dx * push, y + dy * push];
  });
}

/** The part of a segment in view. At high zoom, the whole segment would have millions of dashes. */
function clipped(a, b, camera) {
  if (camera.isVisible(a, OVERHANG) && camera.isVisible(b, OVERHANG)) return [a, b];
  let [enter, leave] = [0, 1];
  for (const [axis, side] of [camera.width, camera.height].entries()) {
    const run = b[axis] - a[axis] || Number.MIN_VALUE;
    const crossings = [(-OVERHANG - a[axis]) / run, (side + OVERHANG - a[axis]) / run];
    enter = Math.max(enter, Math.min(...crossings));
    leave = Math.min(leave, Math.max(...crossings));
  }
  if (enter >= leave) return null;
  return [enter ? along([a, b], enter) : a, leave < 1 ? along([a, b], leave) : b];
}
