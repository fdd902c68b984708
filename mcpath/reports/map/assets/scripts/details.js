// The details of the selected connection: its verdict, what its paths share, and the paths.

import { choose } from "./connection-list.js";
import { data } from "./data.js";
import { byId, countNoun, fill, html, named } from "./dom.js";
import { highlightButton } from "./highlight-button.js";
import { lineSample, pathTitle } from "./legend.js";
import { state } from "./state.js";

const MAX_CARDS = 4; // with more shared risks than this, only their names are shown
const MAX_CHIPS = 24;

export function showDetails() {
  const { connection, route } = state;
  const hadFocus = document.activeElement.matches(".views button");
  fill(
    byId("details"),
    html("h2", {}, named(connection), " ", html("span", { class: "quiet" }, connection.between)),
    attributeList(connection.attributes),
    connection.sentence && html("p", { class: `verdict ${connection.tone}` }, connection.sentence),
    chipGroup("New links", route.newLinks, "chip"),
    connection.routes.length > 1 && routeSwitch(connection, route),
    route.verdict && html("p", { class: `verdict ${route.tone}` }, route.verdict),
    sharedRisks(route),
    chipGroup("Shared links", route.sharedLinks),
    chipGroup("Shared nodes", route.sharedNodes),
    linksInDoubt(route),
    route.paths.map((path) => pathDetails(path, route)),
    route.notes.map((index) => html("p", { class: "note" }, data.notes[index])),
  );
  byId("reading").scrollTop = 0;
  if (hadFocus) document.querySelector(".views [aria-pressed=true]").focus();
}

/** The columns of the user's table that mcpath does not use, such as the customer. */
function attributeList(attributes) {
  const entry = ([name, value]) => [html("dt", { class: "quiet" }, name), html("dd", {}, value)];
  return attributes.length > 0 && html("dl", { class: "attributes" }, attributes.map(entry));
}

function linksInDoubt({ unverifiedLinks, inactiveLinks }) {
  const card = (link) =>
    highlightButton(link, "doubt-card", named(link), html("span", { class: "quiet" }, link.doubts));
  const some = [...new Set([...unverifiedLinks, ...inactiveLinks])];
  return some.length > 0 && [html("h3", {}, "Links in doubt"), some.map(card)];
}

function routeSwitch(connection, shown) {
  const button = ({ label }, index) =>
    html(
      "button",
      { "aria-pressed": label === shown.label, click: () => choose(connection, index) },
      label,
    );
  return html("div", { class: "views" }, connection.routes.map(button));
}

/** The shared risks grouped by kind. The data lists the avoidable ones first. */
function sharedRisks(route) {
  // In a long list, a link's or node's own risk is left to the list of shared links or nodes.
  const listed = new Set([...route.sharedLinks, ...route.sharedNodes]);
  const isRepeated = ({ isOwnRisk, links, nodes }) => isOwnRisk && listed.has(links[0] ?? nodes[0]);
  const isLong = route.sharedRisks.size > MAX_CHIPS;
  const kinds = new Map([...route.sharedRisks].filter(([risk]) => !(isLong && isRepeated(risk))));
  const card = (risk) =>
    highlightButton(risk, "shared-risk", named(risk), html("span", { class: "quiet" }, risk.facts));
  const group = (kind) => {
    const some = [...kinds.keys()].filter((risk) => kinds.get(risk) === kind);
    return [
      html("p", { class: "quiet meaning" }, html("b", {}, `${kind}: `), data.kindMeanings[kind]),
      kinds.size > MAX_CARDS ? chipList(some) : some.map(card),
    ];
  };
  return (
    kinds.size > 0 && [html("h3", {}, "Shared risks"), [...new Set(kinds.values())].map(group)]
  );
}

function chipGroup(title, items, kind) {
  return items.length > 0 && [html("h3", {}, title), chipList(items, kind)];
}

function chipList(items, kind = "chip is-shared") {
  const chips = items.map((item) => highlightButton(item, kind, named(item)));
  return html("div", { class: "chips" }, chips);
}

function pathDetails(path, route) {
  const heading = [lineSample(path.style), pathTitle(path, route)];
  const chip = (risk) =>
    highlightButton(risk, route.sharedRisks.has(risk) ? "chip is-shared" : "chip", named(risk));
  const counts = [
    path.linksAlone > 0 && countNoun(path.linksAlone, "link"),
    path.nodesAlone > 0 && countNoun(path.nodesAlone, "node"),
  ].filter(Boolean);
  const alone = counts.length > 0 && `${counts.join(" and ")} that can fail alone`;
  return [
    html("h3", {}, heading, html("span", { class: "quiet" }, path.facts)),
    html("p", { class: "hops" }, hops(path)),
    html("div", { class: "chips" }, path.risks.map(chip), html("span", { class: "quiet" }, alone)),
  ];
}

/** The path notation of the tables: a link is named only where it has a parallel one. */
function hops(path) {
  const arrow = (link) => (link.isParallel ? [" >[", named(link), "]> "] : " > ");
  return path.nodes.map((node, index) => [
    index > 0 && html("span", { class: "quiet" }, arrow(path.links[index - 1])),
    named(node),
  ]);
}
