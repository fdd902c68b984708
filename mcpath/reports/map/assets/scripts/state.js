// What the user has selected. Parts of the page talk to each other only through this.

export const state = {
  connection: null,
  route: null,
  hovered: null, // the risk, link or node under the pointer or the keyboard's focus
  pinned: null, // the one that was clicked, which stays highlighted
};

const watchers = [];

export function watch(keys, react) {
  watchers.push({ keys, react });
}

export function update(changes) {
  const changed = Object.keys(changes).filter((key) => state[key] !== changes[key]);
  Object.assign(state, changes);
  for (const { keys, react } of watchers) if (keys.some((key) => changed.includes(key))) react();
}

export const highlightedItem = () => state.hovered ?? state.pinned;
