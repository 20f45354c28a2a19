// Writes one program, at any size, in Keli, TypeScript or ReScript.
//
// A unit is a parcel depot: an object type, two unions (one generic) and eight functions, with
// overloading, matching, setters, lambdas and recursion. Each depot adds its takings to those of
// the depot before it, so all of the code is needed to compute `total(n)`.

/** @param {number} depot */
const baseFee = (depot) => 3 + (depot % 5);

/**
 * @typedef {object} Form
 * @property {(i: number) => string} unit
 * @property {(last: number) => string} ending
 */

/** @type {Form} */
const keli = {
  unit: (i) => `
Parcel${i} = $.label(String) weight(Int) zone(Int)

Delivery${i} = choice
    .Collected
    .Standard(Parcel${i})
    .Express($.parcel(Parcel${i}) surcharge(Int))

Route${i}.of(A Type) = choice
    .Stop(A)
    .Fork($.left(Route${i}.of(A)) right(Route${i}.of(A)))

"The fee for a parcel at the standard rate."
(this Parcel${i}).postage${i} | Int = this.weight.*(this.zone).+(${baseFee(i)})

(this Delivery${i}).fee | Int = this.
    if(.Collected): (0)
    if(.Standard(parcel)): (parcel.postage${i})
    if(.Express(express)): (express.parcel.padded${i}(2).postage${i}.+(express.surcharge))

(this Parcel${i}).padded${i}(grams Int) | Parcel${i} = this.weight(.+(grams))

(this Int).delivery${i} | Delivery${i} = this.%(2).==(0).
    if(.True): (Delivery${i}.Standard(Parcel${i}.label("box ${i}") weight(this) zone(2)))
    if(.False): (Delivery${i}.Express($.parcel($.label("tube") weight(this) zone(3)) surcharge(5)))

(first Int).route${i}(count Int) | Route${i}.of(Int) = count.<(2).
    if(.True): (Route${i}.Stop(first))
    if(.False): (Route${i}.Fork($.
        left(first.route${i}(count./(2)))
        right(first.+(count./(2)).route${i}(count.-(count./(2))))))

{A Type} {B Type}
(this Route${i}.of(A)).visit(f Function.in(A) out(B)) | Route${i}.of(B) = this.
    if(.Stop(stop)): (Route${i}.Stop(f.apply(stop)))
    if(.Fork(fork)): (Route${i}.Fork($.left(fork.left.visit(f)) right(fork.right.visit(f))))

{A Type}
(this Route${i}.of(A)).tally(f Function.in(A) out(Int)) from(start Int) | Int = this.
    if(.Stop(stop)): (start.+(f.apply(stop)))
    if(.Fork(fork)): (fork.right.tally(f) from(fork.left.tally(f) from(start)))

(stops Int).takings${i} | Int =
    1.route${i}(stops).visit(.delivery${i}).tally(.fee) from(${i > 0 ? `stops.takings${i - 1}` : 0})
`,
  ending: (last) => `\n(stops Int).total | Int = stops.takings${last}\n`,
};

/** @type {Form} */
const typescript = {
  unit: (i) => `
export type Parcel${i} = { label: string; weight: number; zone: number };

export type Delivery${i} =
  | { kind: "Collected" }
  | { kind: "Standard"; parcel: Parcel${i} }
  | { kind: "Express"; parcel: Parcel${i}; surcharge: number };

export type Route${i}<A> =
  | { kind: "Stop"; stop: A }
  | { kind: "Fork"; left: Route${i}<A>; right: Route${i}<A> };

/** The fee for a parcel at the standard rate. */
export const parcelFee${i} = (parcel: Parcel${i}): number => parcel.weight * parcel.zone + ${baseFee(i)};

export const deliveryFee${i} = (delivery: Delivery${i}): number =>
  delivery.kind === "Collected" ? 0
  : delivery.kind === "Standard" ? parcelFee${i}(delivery.parcel)
  : parcelFee${i}(padded${i}(delivery.parcel, 2)) + delivery.surcharge;

export const padded${i} = (parcel: Parcel${i}, grams: number): Parcel${i} => ({ ...parcel, weight: parcel.weight + grams });

export const delivery${i} = (weight: number): Delivery${i} => weight % 2 === 0
  ? { kind: "Standard", parcel: { label: "box ${i}", weight, zone: 2 } }
  : { kind: "Express", parcel: { label: "tube", weight, zone: 3 }, surcharge: 5 };

export const route${i} = (first: number, count: number): Route${i}<number> => count < 2
  ? { kind: "Stop", stop: first }
  : { kind: "Fork",
      left: route${i}(first, count >> 1),
      right: route${i}(first + (count >> 1), count - (count >> 1)) };

export const visit${i} = <A, B>(route: Route${i}<A>, f: (stop: A) => B): Route${i}<B> =>
  route.kind === "Stop"
    ? { kind: "Stop", stop: f(route.stop) }
    : { kind: "Fork", left: visit${i}(route.left, f), right: visit${i}(route.right, f) };

export const tally${i} = <A>(route: Route${i}<A>, f: (stop: A) => number, start: number): number =>
  route.kind === "Stop"
    ? start + f(route.stop)
    : tally${i}(route.right, f, tally${i}(route.left, f, start));

export const takings${i} = (stops: number): number =>
  tally${i}(visit${i}(route${i}(1, stops), (n) => delivery${i}(n)), (d) => deliveryFee${i}(d), ${i > 0 ? `takings${i - 1}(stops)` : 0});
`,
  ending: (last) => `\nexport const total = (stops: number): number => takings${last}(stops);\n`,
};

/** @type {Form} */
const rescript = {
  unit: (i) => `
type parcel${i} = {label: string, weight: int, zone: int}

type delivery${i} =
  | Collected
  | Standard(parcel${i})
  | Express({parcel: parcel${i}, surcharge: int})

type rec route${i}<'a> =
  | Stop('a)
  | Fork({left: route${i}<'a>, right: route${i}<'a>})

/** The fee for a parcel at the standard rate. */
let parcelFee${i} = (parcel: parcel${i}): int => parcel.weight * parcel.zone + ${baseFee(i)}

let padded${i} = (parcel: parcel${i}, grams: int): parcel${i} => {...parcel, weight: parcel.weight + grams}

let deliveryFee${i} = (delivery: delivery${i}): int => switch delivery {
  | Collected => 0
  | Standard(parcel) => parcelFee${i}(parcel)
  | Express({parcel, surcharge}) => parcelFee${i}(padded${i}(parcel, 2)) + surcharge
}

let delivery${i} = (weight: int): delivery${i} => mod(weight, 2) == 0
  ? Standard({label: "box ${i}", weight, zone: 2})
  : Express({parcel: {label: "tube", weight, zone: 3}, surcharge: 5})

let rec route${i} = (first: int, count: int): route${i}<int> => count < 2
  ? Stop(first)
  : Fork({
      left: route${i}(first, count / 2),
      right: route${i}(first + count / 2, count - count / 2)})

let rec visit${i} = (route: route${i}<'a>, f: 'a => 'b): route${i}<'b> => switch route {
  | Stop(stop) => Stop(f(stop))
  | Fork({left, right}) => Fork({left: visit${i}(left, f), right: visit${i}(right, f)})
}

let rec tally${i} = (route: route${i}<'a>, f: 'a => int, start: int): int => switch route {
  | Stop(stop) => start + f(stop)
  | Fork({left, right}) => tally${i}(right, f, tally${i}(left, f, start))
}

let takings${i} = (stops: int): int =>
  route${i}(1, stops)->visit${i}(n => delivery${i}(n))->tally${i}(d => deliveryFee${i}(d), ${i > 0 ? `takings${i - 1}(stops)` : 0})
`,
  ending: (last) => `\nlet total = (stops: int): int => takings${last}(stops)\n`,
};

const FORMS = { keli, typescript, rescript };

/**
 * The source of a program that exports `total(n)`.
 * @param {keyof typeof FORMS} language
 * @param {number} units
 */
export function workload(language, units) {
  const { unit, ending } = FORMS[language];
  return [...Array.from({ length: units }, (_, i) => unit(i)), ending(units - 1)].join('');
}

/**
 * What `total(n)` returns, for an `n` of at least 1.
 * @param {number} units
 * @param {number} n
 */
export function expectedTotal(units, n) {
  let total = 0;
  for (let depot = 0; depot < units; depot++) {
    for (let weight = 1; weight <= n; weight++) {
      total += baseFee(depot) + (weight % 2 === 0 ? weight * 2 : (weight + 2) * 3 + 5);
    }
  }
  return total;
}
