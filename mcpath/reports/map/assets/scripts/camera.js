// Which part of the drawing is in view.

import { features, links, nodes } from "./data.js";

const MARGIN = 56; // px left free for labels around the fitted area
const TARGET_LINK_LENGTH = 90; // px; fitting a route zooms in until links are about this long
const MIN_ZOOM_GAIN = 1.4;
const MAX_SCALE = 4; // px per grid step

const pointsOf = (part) => [
  ...[...part.nodes, ...part.features].map(({ at }) => at).filter(Boolean),
  ...[...part.links, ...(part.newLinks ?? []), ...part.features].flatMap((line) =>
    line.pieces.flat(),
  ),
];

const wholeBox = boxAround(pointsOf({ nodes, links, features }));
const spans = links.map(({ ends: [a, b] }) => Math.hypot(a.at[0] - b.at[0], a.at[1] - b.at[1]));
const medianSpan =
  spans.sort((a, b) => a - b)[Math.floor(spans.length / 2)] || Math.max(...wholeBox.size) / 20 || 1;

export class Camera {
  width = 1;
  height = 1;
  centre = [0, 0];
  scale = 1;
  // Until the user pans or zooms, a resize keeps the same items in view.
  #refit = () => this.showNetwork();

  constructor(onMove) {
    this.onMove = onMove;
  }

  /** The length on screen of a typical link, which tells how crowded the view is. */
  get spacing() {
    return medianSpan * this.scale;
  }

  toScreen([x, y]) {
    return [
      (x - this.centre[0]) * this.scale + this.width / 2,
      (y - this.centre[1]) * this.scale + this.height / 2,
    ];
  }

  isVisible([x, y], slack = 0) {
    return x >= -slack && y >= -slack && x <= this.width + slack && y <= this.height + slack;
  }

  resize(width, height) {
    Object.assign(this, { width, height });
    (this.#refit ?? this.onMove)();
  }

  pan(dx, dy) {
    this.#move([this.centre[0] - dx / this.scale, this.centre[1] - dy / this.scale], this.scale);
  }

  /** Zooms about a point of the screen, which stays where it is. */
  zoom(factor, [x, y] = [this.width / 2, this.height / 2]) {
    const farthest = this.#scaleFor(wholeBox) / 2;
    const scale = Math.min(MAX_SCALE, Math.max(farthest, this.scale * factor));
    const shift = 1 / this.scale - 1 / scale;
    const [dx, dy] = [(x - this.width / 2) * shift, (y - this.height / 2) * shift];
    this.#move([this.centre[0] + dx, this.centre[1] + dy], scale);
  }

  showNetwork() {
    this.#move(wholeBox.centre, this.#scaleFor(wholeBox), () => this.showNetwork());
  }

  /** Fits some nodes, links and features, or the whole network if that shows them nearly as well. */
  show(part) {
    const points = pointsOf(part);
    const box = points.length ? boxAround(points) : wholeBox;
    const [fitting, whole] = [this.#scaleFor(box), this.#scaleFor(wholeBox)];
    const scale = Math.min(fitting * 0.9, Math.max(TARGET_LINK_LENGTH / medianSpan, fitting / 3));
    const view = scale > whole * MIN_ZOOM_GAIN ? [box.centre, scale] : [wholeBox.centre, whole];
    this.#move(...view, () => this.show(part));
  }

  #scaleFor({ size }) {
    const room = (side) => Math.max(1, side - 2 * Math.min(MARGIN, side / 7));
    const least = Math.max(...size) ? 1 : medianSpan * 4;
    const scales = [this.width, this.height].map(
      (side, axis) => room(side) / Math.max(size[axis], least),
    );
    return Math.min(MAX_SCALE, ...scales);
  }

  #move(centre, scale, refit = null) {
    Object.assign(this, { centre, scale });
    this.#refit = refit;
    this.onMove();
  }
}

function boxAround(points) {
  const ranges = [0, 1].map((axis) => [
    points.reduce((least, point) => Math.min(least, point[axis]), points[0]?.[axis] ?? 0),
    points.reduce((most, point) => Math.max(most, point[axis]), 0),
  ]);
  return {
    centre: ranges.map(([low, high]) => (low + high) / 2),
    size: ranges.map(([low, high]) => high - low),
  };
}
