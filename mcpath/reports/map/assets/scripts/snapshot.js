// Where everything is on the screen at one moment; drawing, labelling and pointing all read this.

import { links, nodes, shownFeatures } from "./data.js";
import { distanceTo, lengthOf, pointAlong, segmentsOf } from "./segments.js";
import { spreadApart } from "./spread.js";

export const END_RADIUS = 8;
export const CROWD = 150; // with more nodes than this in view, those off the route get less room
const MAX_STOPS = 60; // more would hide the route, so then only its ends and junctions get a dot
const NODE_REACH = 10; // px within which the pointer is on a node
const LINK_REACH = 7;

export class Snapshot {
  points = new Map(); // of the nodes in view
  stops; // the nodes of the route that get a dot and a label, with its ends first
  moved; // the points of the nodes that were moved so as not to hide another
  #segments = new Map();
  #features;

  constructor(camera, route) {
    this.camera = camera;
    this.nodeRadius = Math.max(1.2, Math.min(4, camera.spacing / 10));
    this.stopRadius = this.nodeRadius + 1.4;
    this.#features = shownFeatures(route);
    for (const node of nodes) {
      const point = camera.toScreen(node.at);
      if (camera.isVisible(point, NODE_REACH)) this.points.set(node, point);
    }
    this.stops = route ? this.#stopsOf(route) : [];
    this.moved = spreadApart(this.#sites(route));
    for (const [node, point] of this.moved) this.points.set(node, point);
  }

  /** The segments of a link or a feature that are in view. */
  segments(line) {
    if (!this.#segments.has(line)) {
      const ends = line.ends?.map((node) => this.moved.get(node));
      this.#segments.set(line, segmentsOf(line, this.camera, ends));
    }
    return this.#segments.get(line);
  }

  /** The segments of a path in its own direction, so that its dashes run on from link to link. */
  segmentsAlong(path) {
    return path.links.flatMap((link, index) => {
      const segments = this.segments(link);
      if (link.ends[0] === path.nodes[index]) return segments;
      return segments.map(([start, end]) => [end, start]).reverse();
    });
  }

  /** The point of a feature, or else the middle of its part in view. Null if it is out of view. */
  middleOf(feature) {
    const point = feature.at && this.camera.toScreen(feature.at);
    return point && this.camera.isVisible(point) ? point : pointAlong(this.segments(feature), 0.5);
  }

  /** Whether any of a risk, a feature, a link or a node is in view. */
  shows(item) {
    if (item.features.length > 0) return item.features.some((feature) => this.middleOf(feature));
    const hasNode = item.nodes.some((node) => this.points.has(node));
    return hasNode || item.links.some((link) => this.segments(link).length > 0);
  }

  /** The nearest node within reach of a point, else the nearest line, else null. */
  itemAt(point) {
    const toNode = (node) => lengthOf([this.points.get(node), point]);
    const toLine = (line) => {
      const toMarker = line.at ? lengthOf([this.camera.toScreen(line.at), point]) : Infinity;
      const closer = (least, segment) => Math.min(least, distanceTo(segment, point));
      return this.segments(line).reduce(closer, toMarker);
    };
    const stretches = this.#features.filter(({ style }) => style !== "route");
    return (
      nearest(this.points.keys(), toNode, NODE_REACH) ??
      nearest(stretches, toLine, LINK_REACH) ??
      nearest([...links, ...this.#features], toLine, LINK_REACH)
    );
  }

  #stopsOf(route) {
    const seen = [...route.nodes].filter((node) => this.points.has(node));
    const isEnd = (node) => route.ends.includes(node);
    const junctions = seen.filter((node) => isEnd(node) || node.degree > 2);
    return [seen, junctions].find((some) => some.length <= MAX_STOPS) ?? seen.filter(isEnd);
  }

  /** The nodes in view that must not hide each other, with the most important first. */
  #sites(route) {
    const isCrowded = this.points.size > CROWD;
    const chosen = new Set([...this.stops, ...(isCrowded ? [] : this.points.keys())]);
    const radiusOf = (node) => {
      if (route?.ends.includes(node)) return END_RADIUS;
      return this.stops.includes(node) ? this.stopRadius : this.nodeRadius;
    };
    return Array.from(chosen, (node) => ({
      node,
      point: this.points.get(node),
      radius: radiusOf(node),
    }));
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
