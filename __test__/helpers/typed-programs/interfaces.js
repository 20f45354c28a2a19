// A program's own interfaces: their members, defaults and implementations, and which one a call takes.
//
// All of a program's interfaces may have the same member names. Only the type of the argument tells
// them apart.
'use strict';

const { A, Bool, Int, Point, Rank, Text, Tree, arrayOf, boxOf } = require('./types.js');

const IMPLEMENTERS = [Int, Point, Tree, Rank];
const HOLDERS = [arrayOf(A), boxOf(A)];

class Interface {
  /** `{ member, type, evaluate }`, where the type `A` stands for a default. */
  #versions = [];

  constructor(g, name, argument, { required, defaults, result }) {
    Object.assign(this, { g, name, argument, required, defaults, result });
    // Every interface has an implementation for Int, so that two of them meet on one type.
    this.implementers = [...IMPLEMENTERS, ...HOLDERS].filter((type) => type === Int || g.random.chance(0.35));
    if (this.implementers.includes(arrayOf(A)) && g.random.chance(0.5)) this.implementers.push(arrayOf(Int));
  }

  isMetBy(type, scope) {
    if (type === A) return scope.constraints.includes(this);
    if (this.implementers.includes(type)) return !HOLDERS.includes(type) || this.isMetBy(A, scope);
    return Boolean(type.item) && this.implementers.includes(type.make(A)) && this.isMetBy(type.item, scope);
  }

  /** The members, by name, that a call on the static type takes. */
  dictionary(type, env) {
    if (type === A) return env.dictionaries.get(this);
    const dictionary = {};
    for (const member of [...this.required, ...this.defaults]) {
      const mostSpecificFirst = [type, type.item && type.make(A), A];
      const version = mostSpecificFirst.map((fit) => this.#versions.find((known) => known.member === member && known.type === fit)).find(Boolean);
      dictionary[member] = (self, argument) => {
        const inner = version.type === A ? dictionary : HOLDERS.includes(version.type) && this.dictionary(type.item, env);
        return version.evaluate(self, argument, new Map(inner ? [[this, inner]] : []));
      };
    }
    return dictionary;
  }

  #head(member, type) {
    const constraint = type === A || HOLDERS.includes(type) ? `{A ${this.name}} ` : '';
    return `${constraint}(self ${type.text}).${member}(given ${this.argument.text}) | ${this.result.text}`;
  }

  /** Bodies call only required members, on `A`, so the dictionaries get smaller and calls end. */
  #define(member, type, module, feature) {
    const { g } = this;
    const isHolder = HOLDERS.includes(type);
    const names = { self: type, given: this.argument, ...(isHolder && { item: A }) };
    const mayCall = (owner, called, on) => owner === this && on === A && this.required.includes(called);
    const scope = module.scope(names, { constraints: [this], mayCall });
    // The mark shows which version ran, whatever it returns.
    const mark = g.newMark();
    const free = g.expression(this.result, scope, 1);
    const body = type === A || isHolder ? this.#passOn(isHolder ? 'item' : 'self', free) : free;
    const empty = isHolder && g.expression(this.result, module.scope({ given: this.argument }), 0);
    const first = type.kind === 'Array' ? 'self.last' : 'self';
    const text = isHolder ? `${first}.if(.With(item)): (${body.text}) else (${empty.text})` : body.text;
    const evaluate = (self, given, dictionaries) => {
      g.reached.add(feature);
      const env = { ...module.env, self, given, dictionaries };
      const value = isHolder && self.length === 0 ? empty.evaluate(env) : body.evaluate({ ...env, item: isHolder && self.at(-1) });
      g.trace.push(mark);
      return value;
    };
    this.#versions.push({ member, type, evaluate });
    return `${this.#head(member, type)} = (${text}).note(${mark})`;
  }

  #passOn(name, free) {
    const member = this.g.random.pick(this.required);
    const [joint, join] = this.result === Int ? ['-', (a, b) => a - b] : ['equals', (a, b) => a === b];
    const call = this.g.node(`${name}.${member}(given)`, (env) => this.dictionary(A, env)[member](env[name], env.given));
    return this.g.combine(`#0.${joint}(#1)`, [call, free], join);
  }

  declare(module) {
    return [
      `${this.name} = interface`,
      ...this.required.map((member) => `${this.#head(member, A)} = required`),
      ...this.defaults.map((member) => this.#define(member, A, module, 'a default')),
    ];
  }

  implement(module) {
    return this.implementers.flatMap((type) => [
      ...this.required.map((member) => this.#define(member, type, module, HOLDERS.includes(type) ? 'a constrained generic implementation' : 'an implementation')),
      ...this.defaults.filter(() => this.g.random.chance(0.35)).map((member) => this.#define(member, type, module, 'a replaced default')),
    ]);
  }
}

const MEASURES = { required: ['times'], defaults: ['twice'], result: Int };
// The names of the standard Comparable's members, with another meaning. They take a Boolean, as an Int
// or a String would meet the interface through its standard functions.
const BOUNDS = [
  { required: ['>'], defaults: [], result: Bool },
  { required: ['==', '>'], defaults: [], result: Bool },
  { required: ['==', '>'], defaults: ['<'], result: Bool },
];

function someInterfaces(g) {
  const { chance, pick } = g.random;
  const twins = () => [new Interface(g, 'Scalable', Int, MEASURES), new Interface(g, 'Labelled', Text, MEASURES)];
  return [...(chance(0.55) ? twins() : []), ...(chance(0.35) ? [new Interface(g, 'Bounded', Bool, pick(BOUNDS))] : [])];
}

function memberCall(g, type, scope, depth) {
  const owner = g.random.pick(g.interfaces.filter(({ result }) => result === type));
  if (!owner) return undefined;
  const member = g.random.pick([...owner.required, ...owner.defaults, ...owner.defaults]);
  const base = g.someType(scope, (known) => owner.isMetBy(known, scope) && scope.mayCall(owner, member, known));
  if (!base) return undefined;
  const wrapped = g.random.pick([base, base, arrayOf(base), boxOf(base), arrayOf(boxOf(base))]);
  const on = owner.isMetBy(wrapped, scope) && scope.mayCall(owner, member, wrapped) ? wrapped : base;
  const compute = (self, given, env) => owner.dictionary(on, env)[member](self, given);
  return g.operation([[`#0.${member}(#1)`, [on, owner.argument], compute, `a member of ${owner.name}`]], scope, depth);
}

module.exports = { memberCall, someInterfaces };
