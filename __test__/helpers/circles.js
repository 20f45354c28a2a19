// Finds the circles in a graph of imports.
'use strict';

/**
 * The strongly connected components of more than one node, each as its sorted names on one line.
 * `edges` are pairs of a user and what it uses.
 */
function circlesIn(edges) {
  const uses = new Map();
  for (const [user, used] of edges) uses.set(user, [...(uses.get(user) ?? []), used]);
  const reach = new Map();
  for (const start of uses.keys()) {
    const reached = new Set([start]);
    for (const node of reached) for (const used of uses.get(node) ?? []) reached.add(used);
    reach.set(start, reached);
  }
  const components = [...reach].map(([node, reached]) => [...reached].filter((other) => reach.get(other)?.has(node)));
  return [...new Set(components.filter(({ length }) => length > 1).map((nodes) => nodes.sort().join(' ')))];
}

/**
 * A use of one path by another, as an edge between the two siblings at which they part. There is
 * none if one holds the other: a module and its parts may use each other.
 */
function betweenSiblings(user, used) {
  const fork = user.findIndex((name, index) => name !== used[index]);
  return fork < 0 || fork >= used.length ? [] : [[user, used].map((names) => names.slice(0, fork + 1).join('/'))];
}

module.exports = { betweenSiblings, circlesIn };
