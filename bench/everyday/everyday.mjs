// The programs of Everyday.keli, as one would write them in JavaScript with loops and mutation.

/** @typedef {(size: number) => number} Program */

/** @param {number} n */
function scatter(n) {
  const low = n % 10007;
  return (low * low + n * 31) % 10007;
}

/** @type {(sum: number, n: number) => number} */
const mix = (sum, n) => (sum * 31 + n) % 1000003;

/** @param {number[]} numbers */
function checksum(numbers) {
  let sum = 0;
  for (const n of numbers) sum = mix(sum, n);
  return sum;
}

/** @type {Program} */
export function sieve(limit) {
  const flags = Array(limit + 1).fill(true).fill(false, 0, 2);
  for (let n = 2; n * n <= limit; n++) {
    if (flags[n]) for (let index = n * n; index <= limit; index += n) flags[index] = false;
  }
  let count = 0;
  for (let n = 0; n <= limit; n++) if (flags[n]) count++;
  return count;
}

/** @type {Program} */
export function collect(count) {
  const totals = [];
  let total = 0;
  for (let n = 0; n < count; n++) {
    const reading = scatter(n);
    if (reading % 2 !== 0) continue;
    total = (total + reading) % 65537;
    totals.push(total);
  }
  return checksum(totals);
}

/** @param {number} n */
const point = (n) => ({ x: scatter(n) % 16, y: n % 12 });

/** @type {Program} */
export function equality(count) {
  const visits = [];
  for (let n = 0; n < count; n++) visits.push(point(n));
  let sum = 0;
  for (let n = 0; n < 20; n++) {
    const place = point(n);
    let same = 0;
    for (const visit of visits) if (visit.x === place.x && visit.y === place.y) same++;
    sum = mix(sum, same);
  }
  return sum;
}

const SYLLABLES = ['ka', 'lo', 'mi', 'ren', 'tu', 'sha', 'e', 'vin', 'do', 'pra'];

/** @param {number} n */
const syllable = (n) => SYLLABLES[n % 10];

/** @param {number} n */
function word(n) {
  const code = scatter(n);
  return syllable(code) + syllable(Math.trunc(code / 10)) + syllable(Math.trunc(code / 100));
}

/** @type {Program} */
export function countBy(count) {
  const counts = new Map();
  for (let n = 0; n < count; n++) {
    const key = word(n);
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  let sum = 0;
  for (const key of [...counts.keys()].toSorted()) sum = mix(sum, key.length * counts.get(key));
  return sum;
}

/** @type {Program} */
export function map(count) {
  const stock = new Map();
  for (let n = 0; n < count; n++) {
    const article = scatter(n);
    stock.set(article, (stock.get(article) ?? 0) + (n % 7));
  }
  let sum = 0;
  for (let n = 0; n < count; n++) sum = mix(sum, stock.get(n % 10007) ?? 1);
  return sum;
}

/** @type {<A>(items: A[], weight: (item: A) => number, limit: number) => number} */
const excess = (items, weight, limit) => {
  let total = 0;
  for (const item of items) total += Math.max(weight(item) - limit, 0);
  return total;
};

/** @type {Program} */
export function generic(count) {
  const [numbers, words, points, parcels] = [Array(count), Array(count), Array(count), Array(count)];
  for (let n = 0; n < count; n++) {
    numbers[n] = n;
    words[n] = syllable(n);
    points[n] = point(n);
    parcels[n] = n % 2 === 0 ? { kind: 'letter' } : { kind: 'crate', kilos: n % 9 };
  }
  let sum = 0;
  for (let limit = 0; limit < 20; limit++) {
    let total = excess(numbers, (n) => n % 100, limit);
    total += excess(words, (name) => name.length, limit);
    total += excess(points, ({ x, y }) => x + y, limit);
    total += excess(parcels, (parcel) => (parcel.kind === 'letter' ? 1 : parcel.kilos * 2), limit);
    sum = mix(sum, total);
  }
  return sum;
}

/** @param {number} quantity */
function price(quantity) {
  if (quantity >= 9000 || quantity % 3 !== 0) return 1;
  return (quantity / 3) * 5 + 2;
}

/** @type {Program} */
export function results(count) {
  let sum = 0;
  for (let n = 0; n < count; n++) sum = mix(sum, price(scatter(n)));
  return sum;
}

/** @type {Program} */
export function pipeline(count) {
  const prices = [];
  for (let n = 0; n < count; n++) prices.push(scatter(n));
  let sum = 0;
  for (let rate = 1; rate <= 20; rate++) {
    let total = 0;
    for (const listed of prices) {
      const charged = Math.trunc((listed * rate) / 10);
      if (charged > 500) total = (total + charged) % 65537;
    }
    sum = mix(sum, total);
  }
  return sum;
}

/** @type {Program} */
export function grid(drops) {
  const rows = Array.from({ length: 100 }, () => Array(100).fill(0));
  for (let n = 0; n < drops; n++) {
    const row = scatter(n) % 100;
    const column = n % 97;
    const above = row > 0 ? rows[row - 1][column] : 0;
    rows[row][column] = (rows[row][column] + Math.trunc(above / 2) + 1) % 1000;
  }
  let sum = 0;
  for (const cells of rows) {
    let total = 0;
    for (const cell of cells) total += cell;
    sum = mix(sum, total);
  }
  return sum;
}

/** @type {Program} */
export function knapsack(count) {
  const best = Array(1001).fill(0);
  for (let n = 0; n < count; n++) {
    const size = (scatter(n) % 50) + 1;
    const worth = scatter(n + 1);
    for (let room = 1000; room >= size; room--) best[room] = Math.max(best[room], best[room - size] + worth);
  }
  return checksum(best);
}

/** @type {Program} */
export function graph(nodes) {
  const edges = [];
  for (let n = 0; n < nodes; n++) edges.push([(n + 1) % nodes, (n * 2) % nodes, (n + scatter(n)) % nodes]);
  const distances = Array(nodes).fill(-1);
  distances[0] = 0;
  const queue = [0];
  for (const node of queue) {
    for (const next of edges[node]) {
      if (distances[next] >= 0) continue;
      distances[next] = distances[node] + 1;
      queue.push(next);
    }
  }
  return checksum(distances);
}

/** @type {Program} */
export function text(count) {
  const words = [];
  for (let n = 0; n < count; n++) words.push(word(n));
  const full = [];
  let line = '';
  for (const plain of words.join(' ').split(/\s+/)) {
    const capitalised = plain.slice(0, 1).toUpperCase() + plain.slice(1);
    if (line === '') {
      line = capitalised;
    } else if (line.length + capitalised.length < 60) {
      line += ` ${capitalised}`;
    } else {
      full.push(line);
      line = capitalised;
    }
  }
  full.push(line);
  let sum = 0;
  for (const printed of full.join('\n').split('\n')) if (printed.includes('Ka')) sum = mix(sum, printed.length);
  return sum;
}

/** @type {Program} */
export function json(count) {
  const orders = [];
  for (let n = 0; n < count; n++) orders.push({ customer: word(n), paid: n % 3 > 0, amounts: [scatter(n), scatter(n + 1)] });
  let sum = 0;
  for (const order of JSON.parse(JSON.stringify(orders))) {
    if (!order.paid) continue;
    let total = 0;
    for (const amount of order.amounts) total += amount;
    sum = mix(sum, total);
  }
  return sum;
}
