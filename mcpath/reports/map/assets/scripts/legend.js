// The part of the legend that names the lines of the selected connection.

import { data, shownFeatures } from "./data.js";
import { byId, fill, html, named, svg } from "./dom.js";
import { featureStyle } from "./scene.js";
import { state } from "./state.js";

const MAX_NAMED_ROUTES = 8;

/** A short line in the style of a path or a feature. */
export const lineSample = (style) =>
  svg("svg", { viewBox: "0 -9 34 18" }, svg("path", { class: style, d: "M5 0H29" }));

/** What a path is called. If it is the only one, it has no role to name. */
export const pathTitle = (path, route) => (route.paths.length === 1 ? "Path" : path.label);

export function showLegend() {
  const { route } = state;
  const entry = (style, text) => html("span", {}, lineSample(style), text);
  const shown = shownFeatures(route).filter(({ pieces }) => pieces.length > 0);
  const routes = shown.filter(({ style }) => style === "route");
  const has = (kind) => shown.some(({ style }) => style === kind);
  fill(
    byId("legend-lines"),
    route?.paths.map((path) => entry(path.style, pathTitle(path, route))),
    routes.length <= MAX_NAMED_ROUTES && routes.map((it) => entry(featureStyle(it), named(it))),
    (route?.newLinks.length > 0 || has("new")) && entry("new", "New link"),
    data.candidateLinks.length > 0 && entry("candidate", "Candidate link"),
    has("end") && entry("end-zone", "Together at an end"),
  );
}
