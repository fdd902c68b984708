// The data of the page, with its indexes turned into references.

import { byId } from "./dom.js";

export const data = JSON.parse(byId("data").textContent);
export const { nodes, links, risks, connections } = data;

const pick = (items, indexes) => indexes.map((index) => items[index]);

// Hovering over a node, a link or a risk highlights its `nodes` and `links`.
for (const node of nodes) {
  Object.assign(node, { kind: "node", nodes: [node], links: [], risks: [], degree: 0 });
}
for (const link of links) {
  Object.assign(link, { kind: "link", nodes: [], links: [link], risks: [] });
  link.ends = pick(nodes, link.ends);
  for (const end of link.ends) end.degree += 1;
}
for (const risk of risks) {
  risk.nodes = pick(nodes, risk.nodes);
  risk.links = pick(links, risk.links);
  for (const member of [...risk.nodes, ...risk.links]) member.risks.push(risk);
}

/** What fails, on the map of an impact. */
export const failure = data.failure && {
  ...data.failure,
  links: pick(links, data.failure.links),
  nodes: pick(nodes, data.failure.nodes),
};

/** One of a connection's routes. There can be many, so each is built only when selected. */
export function routeOf(connection, index) {
  const route = connection.routes[index];
  const paths = route.paths.map((path) => ({
    ...path,
    nodes: pick(nodes, path.nodes),
    links: pick(links, path.links),
    risks: pick(risks, path.risks),
  }));
  const ends = pick(nodes, connection.ends);
  return {
    ...route,
    paths,
    ends,
    nodes: new Set([...ends, ...paths.flatMap((path) => path.nodes)]),
    links: new Set(paths.flatMap((path) => path.links)),
    sharedRisks: new Map(route.sharedRisks.map(([risk, kind]) => [risks[risk], kind])),
    sharedLinks: pick(links, route.sharedLinks),
    sharedNodes: pick(nodes, route.sharedNodes),
    unverifiedLinks: pick(links, route.unverifiedLinks),
    inactiveLinks: pick(links, route.inactiveLinks),
  };
}

/** The part of a risk that a route runs over. */
export const onRoute = (route, risk) => ({
  links: risk.links.filter((link) => route.links.has(link)),
  nodes: risk.nodes.filter((node) => route.nodes.has(node)),
});
