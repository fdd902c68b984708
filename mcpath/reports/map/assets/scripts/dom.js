// Creates elements. Text enters the page only as text nodes, so no name can become markup.

export const byId = (id) => document.getElementById(id);

export const html = (tag, attributes, ...children) =>
  filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes, ...children) =>
  filled(document.createElementNS(byId("map").namespaceURI, tag), attributes, children);

/** A name, isolated so that it cannot change the direction of the text around it. */
export const named = (item) => html("bdi", {}, item.name);

/** A text in which a flag such as --snap is never split over two lines. */
export const withWholeFlags = (text) =>
  text
    .split(/((?<=^| )--[a-z][a-z-]{1,25})/)
    .map((part, index) => (index % 2 ? html("span", { class: "flag" }, part) : part));

export const countNoun = (count, noun) =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** Replaces the children, which may be nested in lists; those that are false are left out. */
export function fill(parent, ...children) {
  parent.replaceChildren();
  for (const child of children.flat(Infinity)) if (child) parent.append(child);
  return parent;
}

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name, value);
    else element.setAttribute(name, value);
  }
  return fill(element, children);
}
