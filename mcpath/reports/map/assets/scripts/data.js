// The data of the page, with its indexes turned into references.

import { byId } from "./dom.js";

export const data = JSON.parse(byId("data").textContent);
export const { nodes, links, risks, features, connections } = data;

const SHADES = 8; // the number of `shade-` classes in the styles

const pick = (items, indexes) => indexes.map((index) => items[index]);

// Hovering over a node, link, feature or risk highlights its `nodes`, `links` and `features`.
for (const node of nodes) {
  Object.assign(node, { kind: "node", nodes: [node], links: [], features: [], risks: [], degree: 0 });
}
for (const link of links) {
  Object.assign(link, { kind: "link", nodes: [], links: [link], features: [], risks: [] });
  link.ends = pick(nodes, link.ends);
  for (const end of link.ends) end.degree += 1;
}
for (const link of pick(links, data.candidateLinks)) link.isCandidate = true;
for (const [index, feature] of features.entries()) {
  const highlights = { nodes: [], links: [], features: [feature] };
  Object.assign(feature, data.shapes[index], { kind: "feature", ...highlights });
}
for (const risk of risks) {
  risk.features = pick(features, risk.features).filter(({ pieces }) => pieces.length > 0);
  risk.nodes = pick(nodes, risk.nodes);
  risk.links = pick(links, risk.links);
  for (const member of [...risk.nodes, ...risk.links]) member.risks.push(risk);
}

/** What fails, on the map of an impact. */
export const failure = {
  links: pick(links, data.failure.links),
  nodes: pick(nodes, data.failure.nodes),
};

/** The features that are drawn whichever connection is selected. */
export const background = pick(features, data.background);

/** Carriers' routes have no role, so they are numbered to give each its own color. */
for (const [index, feature] of features.filter(({ style }) => style === "route").entries()) {
  feature.shade = index % SHADES;
}

const NO_ROUTE = {
  paths: [],
  ends: [],
  sharedRisks: [],
  sharedLinks: [],
  sharedNodes: [],
  unverifiedLinks: [],
  inactiveLinks: [],
  notes: [],
};

/** One of a connection's routes. There can be many, so each is built only when selected. */
export function routeOf(connection, index) {
  const route = connection.routes[index] ?? NO_ROUTE;
  const paths = route.paths.map((path, position) => ({
    ...path,
    style: path.role === "backup" ? `backup shade-${position}` : path.role,
    nodes: pick(nodes, path.nodes),
    links: pick(links, path.links),
    risks: pick(risks, path.risks),
  }));
  const ends = pick(nodes, route.ends);
  const newLinks = pick(links, connection.newLinks);
  return {
    ...route,
    paths,
    ends,
    newLinks,
    features: pick(features, connection.features),
    nodes: new Set([
      ...ends,
      ...paths.flatMap((path) => path.nodes),
      ...newLinks.flatMap((link) => link.ends),
    ]),
    links: new Set(paths.flatMap((path) => path.links)),
    sharedRisks: new Map(route.sharedRisks.map(([risk, kind]) => [risks[risk], kind])),
    sharedLinks: pick(links, route.sharedLinks),
    sharedNodes: pick(nodes, route.sharedNodes),
    unverifiedLinks: pick(links, route.unverifiedLinks),
    inactiveLinks: pick(links, route.inactiveLinks),
  };
}

/** The part of a risk that a route runs over. If the risk's own place is known, it is that. */
export function onRoute(route, risk) {
  const isPlaced = risk.features.length > 0;
  return {
    features: risk.features,
    links: isPlaced ? [] : risk.links.filter((link) => route.links.has(link)),
    nodes: risk.nodes.filter((node) => route.nodes.has(node)),
  };
}

/** The features to draw: those of the background, and those of the selected connection. */
export const shownFeatures = (route) => [...new Set([...background, ...(route?.features ?? [])])];
