// The list to pick a connection from.

import { connections, data, nodes, risks, routeOf } from "./data.js";
import { byId, html, named } from "./dom.js";
import { searchList } from "./search-list.js";
import { state, update } from "./state.js";

export function choose(connection, index = 0) {
  const pinned = connection === state.connection ? state.pinned : null;
  update({ connection, route: routeOf(connection, index), hovered: null, pinned });
}

export function startConnectionList() {
  searchList(byId("connections"), {
    items: connections,
    noun: data.noun,
    rowOf: connectionRow,
    textsOf: connectionTexts,
    onArrow: (button) => button.click(),
  });
}

function connectionRow(connection) {
  const click = ({ currentTarget }) => {
    byId("connections").querySelector("[aria-current=true]")?.setAttribute("aria-current", false);
    currentTarget.setAttribute("aria-current", true);
    choose(connection);
  };
  return html(
    "button",
    { "aria-current": connection === state.connection, click },
    html("strong", {}, named(connection)),
    html("span", { class: "quiet" }, connection.between),
    html("span", { class: `summary ${connection.tone}` }, connection.summary),
  );
}

function connectionTexts({ name, between, summary, attributes, routes }) {
  const passed = (routes[0]?.paths ?? []).flatMap((path) => [
    ...path.nodes.map((index) => nodes[index].name),
    ...path.risks.map((index) => risks[index].name),
  ]);
  const values = attributes.map(([, value]) => value);
  return [name, values.join("\n"), between, summary, passed.join("\n")];
}
