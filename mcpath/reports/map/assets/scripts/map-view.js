// The map: redraws it when the view or the selection changes, and handles the pointer.

import { placeBasemap } from "./basemap.js";
import { Camera } from "./camera.js";
import { byId } from "./dom.js";
import { ZOOM_STEP, followGestures } from "./gestures.js";
import { SIGN_RADIUS, warningSigns } from "./hazards.js";
import { drawLabels } from "./labels.js";
import { drawScaleBar } from "./scale-bar.js";
import { drawScene } from "./scene.js";
import { lengthOf } from "./segments.js";
import { Snapshot } from "./snapshot.js";
import { highlightedItem, state, update, watch } from "./state.js";
import { showTooltip } from "./tooltip.js";

export function startMap() {
  let snapshot = null;
  let signs = [];
  let frame = 0;

  const camera = new Camera(() => {
    frame ||= requestAnimationFrame(redraw);
  });
  const showRoute = () => (state.route ? camera.show(state.route) : camera.showNetwork());

  function paint() {
    if (snapshot) drawScene(snapshot, state.route, highlightedItem(), signs);
  }

  function redraw() {
    frame = 0;
    snapshot = new Snapshot(camera, state.route);
    signs = state.route ? warningSigns(state.route, snapshot) : [];
    placeBasemap(camera);
    paint();
    drawScaleBar(camera);
    drawLabels(snapshot, state.route, signs);
  }

  /** Shows a tooltip for the item at a point, and returns the item. A sign gives its risk. */
  function inspect(point) {
    const sign = point && signs.find(({ at }) => lengthOf([at, point]) <= SIGN_RADIUS);
    const item = sign?.risk ?? (point && snapshot?.itemAt(point)) ?? null;
    showTooltip(item, point, snapshot?.moved.has(item));
    return item;
  }

  followGestures(byId("map"), camera, {
    hover: (point) => update({ hovered: inspect(point) }),
    tap: (point) => update({ pinned: inspect(point) }),
    showRoute,
  });
  byId("zoom-in").onclick = () => camera.zoom(ZOOM_STEP);
  byId("zoom-out").onclick = () => camera.zoom(1 / ZOOM_STEP);
  byId("fit-network").onclick = () => camera.showNetwork();
  byId("fit-route").onclick = showRoute;

  watch(["route"], showRoute);
  watch(["hovered", "pinned"], paint);
  watch(["pinned"], () => {
    if (state.pinned && !snapshot.shows(state.pinned)) camera.show(state.pinned);
  });
  const stage = byId("stage");
  new ResizeObserver(() => camera.resize(stage.clientWidth, stage.clientHeight)).observe(stage);
}
