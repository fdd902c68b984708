// The coastlines and borders behind a geographic network. They are drawn once, and then moved.

import { data } from "./data.js";
import { byId, fill, svg } from "./dom.js";

const MAX_ERROR = 30; // px; zoomed in further, the rough coast would mislead, so it is hidden

const { basemap } = data;
if (basemap) {
  const layers = ["sea", "land", "borders"];
  fill(
    byId("basemap"),
    layers.map((layer) => svg("path", { class: layer, d: basemap[layer] })),
  );
}

export function placeBasemap(camera) {
  if (!basemap) return;
  const [x, y] = camera.toScreen([0, 0]);
  const group = byId("basemap");
  group.setAttribute("transform", `translate(${x} ${y}) scale(${camera.scale * basemap.unit})`);
  group.style.display = basemap.accuracy * camera.scale > MAX_ERROR ? "none" : "";
}
