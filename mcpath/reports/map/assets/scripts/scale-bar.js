// The scale bar. It has a round length, and is accurate at the middle of the view.

import { data } from "./data.js";
import { byId } from "./dom.js";

const MAX_BAR_LENGTH = 110; // px

export function drawScaleBar(camera) {
  if (data.frame.kind === "drawing") return;
  const kmPerPixel = kmPerStep(camera.centre[1]) / camera.scale;
  const most = kmPerPixel * MAX_BAR_LENGTH;
  const power = 10 ** Math.floor(Math.log10(most));
  const km = power * ([5, 2].find((digit) => digit * power <= most) ?? 1);
  const [amount, unit] = km < 1 ? [km * 1000, "m"] : [km, "km"];
  const bar = byId("scale");
  bar.hidden = false;
  bar.style.width = `${km / kmPerPixel}px`;
  bar.textContent = `${amount.toLocaleString("en")} ${unit}`;
}

function kmPerStep(y) {
  const { kind, top, step, earthRadius } = data.frame;
  if (kind === "km") return step;
  const radians = Math.PI / 180;
  return (step * radians * earthRadius) / Math.cosh((top + y * step) * radians);
}
