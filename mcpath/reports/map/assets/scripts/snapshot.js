// Where everything is on the screen at one moment; drawing, labelling and pointing all read this.

import { links, nodes } from "./data.js";
import { distanceTo, lengthOf, segmentsOf } from "./segments.js";

const NODE_REACH = 10; // px within which the pointer is on a node
const LINK_REACH = 7;

export class Snapshot {
  points = new Map(); // of the nodes in view
  #segments;

  constructor(camera) {
    this.camera = camera;
    this.nodeRadius = Math.max(1.2, Math.min(4, camera.spacing / 10));
    this.#segments = new Map(links.map((link) => [link, segmentsOf(link, camera)]));
    for (const node of nodes) {
      const point = camera.toScreen(node.at);
      if (camera.isVisible(point, NODE_REACH)) this.points.set(node, point);
    }
  }

  segments(link) {
    return this.#segments.get(link);
  }

  /** Whether any of a risk, a link or a node is in view. */
  shows(item) {
    const hasNode = item.nodes.some((node) => this.points.has(node));
    return hasNode || item.links.some((link) => this.segments(link).length > 0);
  }

  /** The nearest node within reach of a point, else the nearest link, else null. */
  itemAt(point) {
    const toNode = (node) => lengthOf([this.points.get(node), point]);
    const toLink = (link) =>
      this.segments(link).reduce((min, part) => Math.min(min, distanceTo(part, point)), Infinity);
    return nearest(this.points.keys(), toNode, NODE_REACH) ?? nearest(links, toLink, LINK_REACH);
  }
}

function nearest(items, distanceOf, reach) {
  let found = null;
  for (const item of items) {
    const distance = distanceOf(item);
    if (distance < reach) [found, reach] = [item, distance];
  }
  return found;
}
