// A list with a search box. Rows are made a batch at a time as it scrolls, so it may be very long.

import { countNoun, html } from "./dom.js";

const BATCH = 60;

/**
 * `rowOf` makes an item's button. `textsOf` gives its name and then its other texts, the most
 * important first. An item matches if its texts have every word searched for.
 */
export function searchList(section, { items, noun, rowOf, textsOf, onArrow }) {
  const input = section.querySelector("input");
  const count = section.querySelector(".count");
  const list = section.querySelector(".rows");
  let texts = null;
  let found = items;

  function extend() {
    const batch = found.slice(list.children.length, list.children.length + BATCH);
    list.append(...batch.map((item) => html("li", {}, rowOf(item))));
  }

  function search() {
    const words = searchKey(input.value).split(/\s+/).filter(Boolean);
    if (words.length) texts ??= items.map((item) => textsOf(item).map(searchKey));
    found = words.length ? matches(items, texts, words) : items;
    const part = words.length ? `${found.length.toLocaleString("en")} of ` : "";
    count.textContent = part + countNoun(items.length, noun);
    list.replaceChildren();
    list.scrollTop = 0;
    extend();
  }

  function step({ key, target }) {
    const row = target.closest("li");
    if (key === "ArrowDown") return row ? row.nextElementSibling : list.firstElementChild;
    return key === "ArrowUp" ? row?.previousElementSibling : null;
  }

  input.addEventListener("input", search);
  list.addEventListener("scroll", () => {
    if (list.scrollTop + 2 * list.clientHeight > list.scrollHeight) extend();
  });
  section.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && event.target === input) list.querySelector("button")?.click();
    const button = step(event)?.firstElementChild;
    if (!button) return;
    event.preventDefault();
    button.focus();
    onArrow?.(button);
  });
  section.hidden = false;
  search();
}

/** The matching items: an exact name first, then by how important the matching text is. */
function matches(items, texts, words) {
  const query = words.join(" ");
  const ranks = [];
  for (const [index, own] of texts.entries()) {
    const depths = words.map((word) => own.findIndex((text) => text.includes(word)));
    if (depths.includes(-1)) continue;
    const rank = own[0] === query ? 0 : 1 + Math.max(...depths);
    ranks[rank] ??= [];
    ranks[rank].push(items[index]);
  }
  return ranks.flat();
}

/** Without case and accents, so that "koln" finds Köln. */
const searchKey = (text) =>
  text
    .normalize("NFD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();
