// Writes one AMD module, at any size, in Khepri or in the JavaScript that says the same.
//
// A unit is a warehouse: a constructor with an accessor, a lazy stream of orders, a price table and
// a parser of order codes. Each warehouse adds its takings to those of the one before it, so all of
// the code is needed to compute `total(n)`. The JavaScript is ECMAScript 5.1, and has a `var` where
// the Khepri has a `let`, as a person would write it.

/** @typedef {'khepri' | 'javascript'} Language */

/** @param {number} warehouse */
const handlingFee = (warehouse) => 2 + (warehouse % 7);

/** @param {number} warehouse */
const earlierTakings = (warehouse) => (warehouse === 0 ? '0' : `takings${warehouse - 1}(count)`);

/**
 * @typedef {object} Form
 * @property {string} opening
 * @property {(i: number) => string} unit
 */

/** @type {Record<Language, Form>} */
const FORMS = {
  khepri: {
    opening: `define(['stream'], (stream) -> {`,
    unit: (i) => `
/**
 * An order at warehouse ${i}.
 */
var Order${i} = function(zone, quantity) {
    this.zone = zone;
    this.quantity = quantity;
};

Order${i}.prototype = {
    get 'bulky'() { return this.quantity > 5; },
    'plus': extra -> new Order${i}(this.zone, this.quantity + extra)
};

var prices${i} = {'north': [4, 3], 'south': [6, 5]};

var code${i} = n -> (n % 2 === 0 ? 'north' : 'south') + '/' + n;

var parse${i} = code ->
    let parts = \`^([a-z]+)/(\\d+)$\`.exec(code),
        quantity = parseInt(parts[2], 10)
    in new Order${i}(parts[1], quantity);

var orders${i} = (n last) ->
    n > last ? null : stream.cons(parse${i}(code${i}(n)), () -> orders${i}(n + 1, last));

var cost${i} = fee -> order ->
    let price = prices${i}[order.zone, order.bulky ? 1 : 0]
    in price * order.quantity + fee;

// Southern orders come with a sample.
var pack${i} = order -> {
    switch (order.zone) {
    case 'south':
        return order.plus(1);
    default:
        return order;
    }
};

var takings${i} = count -> {
    var packed = [];
    for (var rest = orders${i}(1, count); rest !== null; rest = rest.later()) {
        packed.push(pack${i}(rest.first));
    }
    return packed
        .filter(order -> order.quantity % 3 !== 0)
        .map(cost${i}(${handlingFee(i)}))
        .reduce((sum cost) -> sum + cost, ${earlierTakings(i)});
};
`,
  },
  javascript: {
    opening: `define(['stream'], function(stream) {`,
    unit: (i) => `
/**
 * An order at warehouse ${i}.
 */
var Order${i} = function(zone, quantity) {
    this.zone = zone;
    this.quantity = quantity;
};

Order${i}.prototype = {
    get bulky() { return this.quantity > 5; },
    plus: function(extra) { return new Order${i}(this.zone, this.quantity + extra); }
};

var prices${i} = {north: [4, 3], south: [6, 5]};

var code${i} = function(n) { return (n % 2 === 0 ? 'north' : 'south') + '/' + n; };

var parse${i} = function(code) {
    var parts = /^([a-z]+)\\/(\\d+)$/.exec(code),
        quantity = parseInt(parts[2], 10);
    return new Order${i}(parts[1], quantity); };

var orders${i} = function(n, last) { return n > last ? null :
    stream.cons(parse${i}(code${i}(n)), function() { return orders${i}(n + 1, last); }); };

var cost${i} = function(fee) { return function(order) {
    var price = prices${i}[order.zone][order.bulky ? 1 : 0];
    return price * order.quantity + fee; }; };

// Southern orders come with a sample.
var pack${i} = function(order) {
    switch (order.zone) {
    case 'south':
        return order.plus(1);
    default:
        return order;
    }
};

var takings${i} = function(count) {
    var packed = [];
    for (var rest = orders${i}(1, count); rest !== null; rest = rest.later()) {
        packed.push(pack${i}(rest.first));
    }
    return packed
        .filter(function(order) { return order.quantity % 3 !== 0; })
        .map(cost${i}(${handlingFee(i)}))
        .reduce(function(sum, cost) { return sum + cost; }, ${earlierTakings(i)});
};
`,
  },
};

/**
 * What the module asks `define` for, by name.
 * @type {Record<string, unknown>}
 */
export const DEPENDENCIES = {
  stream: {
    cons: (/** @type {unknown} */ first, /** @type {unknown} */ later) => ({ first, later }),
  },
};

/**
 * @param {Language} language
 * @param {number} units
 */
export function workload(language, units) {
  const { opening, unit } = FORMS[language];
  const body = Array.from({ length: units }, (_, i) => unit(i)).join('');
  return `${opening}\n"use strict";\n${body}\nreturn {'total': takings${units - 1}};\n});\n`;
}

/**
 * What the module's `total(count)` must give, worked out without it.
 * @param {number} units
 * @param {number} count
 */
export function expectedTotal(units, count) {
  let total = 0;
  for (let n = 1; n <= count; n++) {
    const [quantity, fullPrice] = n % 2 === 0 ? [n, 4] : [n + 1, 6];
    if (quantity % 3 === 0) continue;
    const price = quantity > 5 ? fullPrice - 1 : fullPrice;
    for (let i = 0; i < units; i++) total += price * quantity + handlingFee(i);
  }
  return total;
}
