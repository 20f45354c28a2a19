// The JSON documents of the types in Boundary.keli, and zod's schemas for them.

import { z } from 'zod';

const WORDS = 'oak kettle "large" blue café linen spare wool north lamp glass steel mug'.split(' ');

/** A number below `limit` that looks random, and is the same in each run. @param {number} seed @param {number} limit */
const pick = (seed, limit) => (Math.imul(seed + 1, 0x9e3779b1) >>> 8) % limit;

/** @template T @param {number} length @param {(index: number) => T} item */
const times = (length, item) => Array.from({ length }, (_, index) => item(index));

/** @param {number} seed @param {number} count */
const words = (seed, count) => times(count, (index) => WORDS[pick(seed * 31 + index, WORDS.length)]).join(' ');

/** @param {number} id */
const order = (id) => ({
  id,
  placed: new Date(1.7e12 + id * 61_000).toISOString(),
  status: ['Open', 'Paid', 'Shipped', 'Returned'][pick(id, 4)],
  isGift: id % 7 === 0,
  note: id % 3 === 0 ? words(id, 8) : null,
  customer: {
    name: words(id, 2),
    email: `customer${pick(id, 9000)}@example.com`,
    phone: id % 2 === 0 ? `555-${1000 + pick(id, 9000)}` : null,
    address: { street: `${pick(id, 200)} ${words(id, 1)} Road`, city: words(id + 1, 1), postcode: `N${pick(id, 9999)}` },
  },
  payment: ['Cash', { Card: { digits: `${1000 + pick(id, 9000)}`, expires: 2030 + (id % 5) } }, { Voucher: `V-${id}` }][id % 3],
  items: times(1 + pick(id, 5), (index) => ({
    sku: `SKU-${pick(id + index, 50_000)}`,
    title: words(id + index, 3),
    quantity: 1 + pick(id + index, 4),
    price: pick(id + index, 20_000) / 100,
    tags: times(pick(id + index, 4), (tag) => words(id + tag, 1)),
  })),
});

const Order = z.object({
  id: z.int(),
  placed: z.string(),
  status: z.enum(['Open', 'Paid', 'Shipped', 'Returned']),
  isGift: z.boolean(),
  note: z.string().nullish(),
  customer: z.object({
    name: z.string(),
    email: z.string(),
    phone: z.string().nullish(),
    address: z.object({ street: z.string(), city: z.string(), postcode: z.string() }),
  }),
  payment: z.union([
    z.literal('Cash'),
    z.strictObject({ Card: z.object({ digits: z.string(), expires: z.int() }) }),
    z.strictObject({ Voucher: z.string() }),
  ]),
  items: z.array(
    z.object({ sku: z.string(), title: z.string(), quantity: z.int(), price: z.number(), tags: z.array(z.string()) }),
  ),
});

/** @param {number} id @returns {unknown} */
function thread(id, depth = 0) {
  if (id % 11 === 0) return 'Deleted';
  const replies = times(depth < 5 ? pick(id, 4) : 0, (index) => thread(id * 4 + index, depth + 1));
  return { Comment: { id, author: `user${pick(id, 5000)}`, text: words(id, 3 + pick(id, 12)), replies } };
}

/** @type {z.ZodType} */
const Thread = z.union([
  z.strictObject({
    Comment: z.object({ id: z.int(), author: z.string(), text: z.string(), replies: z.array(z.lazy(() => Thread)) }),
  }),
  z.literal('Deleted'),
]);

/** An array of items, whose text is just over 10 MB. @param {(id: number) => unknown} item */
function documentOf(item) {
  /** @type {string[]} */
  const items = [];
  for (let bytes = 0; bytes < 10_000_000; ) {
    const text = JSON.stringify(item(items.length));
    items.push(text);
    bytes += Buffer.byteLength(text) + 1;
  }
  return `[${items.join(',')}]`;
}

export const orders = () => ({ text: documentOf(order), schema: z.array(Order) });
export const threads = () => ({ text: documentOf(thread), schema: z.array(Thread) });
