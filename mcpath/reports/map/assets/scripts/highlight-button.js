// Buttons that highlight a risk, a link or a node while hovered or focused, and after a click.

import { html } from "./dom.js";
import { state, update, watch } from "./state.js";

const targets = new WeakMap();

export function highlightButton(item, kind, ...children) {
  const point = () => update({ hovered: item });
  const leave = () => update({ hovered: null });
  const button = html(
    "button",
    {
      class: `pointer ${kind}`,
      title: item.facts ?? "",
      "aria-pressed": state.pinned === item,
      pointerenter: point,
      pointerleave: leave,
      focus: () => {
        if (button.matches(":focus-visible")) point();
      },
      blur: leave,
      click: () => update({ pinned: state.pinned === item ? null : item }),
    },
    children,
  );
  targets.set(button, item);
  return button;
}

watch(["pinned"], () => {
  for (const button of document.querySelectorAll(".pointer")) {
    button.setAttribute("aria-pressed", targets.get(button) === state.pinned);
  }
});

addEventListener("keydown", (event) => {
  if (event.key === "Escape") update({ pinned: null, hovered: null });
});
