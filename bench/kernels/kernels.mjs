// The programs of Kernels.keli, as one would write them in JavaScript without mutating any data.

/** @type {(n: number) => number} */
export const calls = (n) => (n < 2 ? n : calls(n - 1) + calls(n - 2));

/** @typedef {{ left: Tree, right: Tree } | null} Tree */

/** @type {(depth: number) => Tree} */
const grow = (depth) => (depth === 0 ? null : { left: grow(depth - 1), right: grow(depth - 1) });

/** @type {(tree: Tree) => number} */
const nodes = (tree) => (tree === null ? 0 : 1 + nodes(tree.left) + nodes(tree.right));

/** @param {number} rounds */
export function trees(rounds) {
  let total = 0;
  for (let round = 0; round < rounds; round++) total += nodes(grow(12));
  return total;
}

/** @typedef {{ low: Search, key: number, high: Search } | null} Search */

/** @type {(tree: Search, key: number) => Search} */
function insert(tree, key) {
  if (tree === null) return { low: null, key, high: null };
  if (key < tree.key) return { low: insert(tree.low, key), key: tree.key, high: tree.high };
  if (key > tree.key) return { low: tree.low, key: tree.key, high: insert(tree.high, key) };
  return tree;
}

/** @type {(tree: Search) => number} */
const keys = (tree) => (tree === null ? 0 : keys(tree.low) + 1 + keys(tree.high));

/** @param {number} count */
export function inserts(count) {
  let tree = null;
  for (let done = 0, seed = 1; done < count; done++, seed = (seed * 75 + 74) % 65537) {
    tree = insert(tree, seed % 4093);
  }
  return keys(tree);
}

/**
 * @typedef {{ kind: 'number', value: number }
 *   | { kind: 'variable' }
 *   | { kind: 'negated', inner: Term }
 *   | { kind: 'sum' | 'product', left: Term, right: Term }
 *   | { kind: 'choice', test: Term, yes: Term, no: Term }} Term
 */

/** @type {(term: Term, x: number) => number} */
function evaluate(term, x) {
  switch (term.kind) {
    case 'number':
      return term.value;
    case 'variable':
      return x;
    case 'negated':
      return 1009 - evaluate(term.inner, x);
    case 'sum':
      return (evaluate(term.left, x) + evaluate(term.right, x)) % 1009;
    case 'product':
      return (evaluate(term.left, x) * evaluate(term.right, x)) % 1009;
    default:
      return evaluate(evaluate(term.test, x) > 500 ? term.yes : term.no, x);
  }
}

/** @type {(depth: number) => Term} */
function termOf(depth) {
  if (depth < 1) return depth === 0 ? { kind: 'variable' } : { kind: 'number', value: 7 };
  return {
    kind: 'sum',
    left: { kind: 'product', left: termOf(depth - 1), right: { kind: 'negated', inner: termOf(depth - 2) } },
    right: { kind: 'choice', test: termOf(depth - 2), yes: termOf(depth - 3), no: { kind: 'variable' } },
  };
}

/** @param {number} count */
export function matching(count) {
  const term = termOf(8);
  let total = 0;
  for (let left = count; left > 0; left--) total += evaluate(term, left % 1009);
  return total;
}

/** @typedef {{ name: string, position: { x: number, y: number }, score: number, lives: number }} Player */

/** @type {(player: Player, turn: number) => Player} */
function move({ name, position, score, lives }, turn) {
  if (turn % 3 === 0) return { name, position, score: score + position.x, lives: turn % 5 };
  return { name, position: { x: (position.x + turn) % 101, y: position.y + 1 }, score, lives };
}

/** @param {number} turns */
export function records(turns) {
  let player = { name: 'one', position: { x: 0, y: 0 }, score: 0, lives: 3 };
  for (let turn = turns; turn > 0; turn--) player = move(player, turn);
  return player.score + player.position.y + player.lives;
}

/** @typedef {{ value: number, next: List } | null} List */

/** @type {(list: List, change: (n: number) => number) => List} */
const map = (list, change) => list && { value: change(list.value), next: map(list.next, change) };

/** @type {(list: List, test: (n: number) => boolean) => List} */
function filter(list, test) {
  while (list !== null && !test(list.value)) list = list.next;
  return list && { value: list.value, next: filter(list.next, test) };
}

/** @type {<T>(list: List, step: (result: T, n: number) => T, initial: T) => T} */
function reduce(list, step, initial) {
  let result = initial;
  for (let cell = list; cell !== null; cell = cell.next) result = step(result, cell.value);
  return result;
}

/** @type {(list: List, value: number) => List} */
const prepend = (next, value) => ({ value, next });

const thousand = () => Array.from({ length: 1000 }, (_, index) => index + 1);

/** @param {number} rounds */
export function lists(rounds) {
  const numbers = thousand().reduceRight(prepend, null);
  let total = 0;
  for (let round = rounds; round > 0; round--) {
    const kept = filter(map(numbers, (n) => n + round), (n) => n % 3 === 0);
    total = reduce(reduce(kept, prepend, null), (sum, n) => (sum + n) % 65537, total);
  }
  return total;
}

/** @param {number} rounds */
export function arrays(rounds) {
  const numbers = thousand();
  let total = 0;
  for (let round = rounds; round > 0; round--) {
    total = numbers
      .map((n) => n + round)
      .filter((n) => n % 3 === 0)
      .toReversed()
      .reduce((sum, n) => (sum + n) % 65537, total);
  }
  return total;
}
