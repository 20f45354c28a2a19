// Makes expressions of a given type, out of the forms that it is given.
//
// An expression is its `text` and `evaluate(env)`, which follows the language's rules and owes nothing
// to the compiler. A scope says what an expression may use:
//
//   names        the type of each name          types    what to pick from where any type will do
//   constraints  what `A` is known to meet      callees  the functions that may be called
//   mayCall      which members of interfaces    own      the function being written
//   position     where the expression stands    module   the module being written
'use strict';

const { TooLarge } = require('../attempts.js');
const { random } = require('../random.js');

// Few names, so that they hide one another, and some that mean something in JavaScript.
const NAMES = ['a', 'b', 'value', 'cell', 'last', 'first', 'new', 'this', 'trace', 'Math', 'f0', 'x', 'bias'];
const MOST_STEPS = 20_000;
const MOST_CELLS = 1000;
const GREATEST_INT = 1e9;

const cells = new WeakMap();

/** The size of a value when it is written out. A tree whose branches are shared doubles at each step. */
function cellsOf(value) {
  if (typeof value !== 'object') return typeof value === 'string' ? value.length : 1;
  if (!cells.has(value)) cells.set(value, Object.values(value).reduce((total, part) => total + cellsOf(part), 1));
  return cells.get(value);
}

/** The text as the receiver of a call. */
const receiver = (text) => (/^[\w.]+$/.test(text) ? text : `(${text})`);

class Generator {
  #steps = 0;
  #marks = 0;
  /** What foreign code has recorded, in order. */
  trace = [];
  /** The features that the model has run. Code that is written but never run proves nothing. */
  reached = new Set();
  /** The seeds of the parts that could be pruned, outer ones first. */
  parts = [];

  /** `forms` are `[weight, form]`. A form gives nothing if it cannot make the type. */
  constructor(chances, { forms, leaf, pruned }) {
    this.random = chances;
    this.pruned = pruned;
    this.forms = forms.flatMap(([weight, form]) => Array(weight).fill(form));
    this.leaf = leaf;
  }

  /** What `make` gives, or `least` if the part is pruned. It has its own seed, so pruning changes no other part. */
  part(make, least) {
    const outer = this.random;
    const seed = outer.below(2 ** 32);
    this.parts.push(seed);
    this.random = random(seed);
    const made = this.pruned.has(seed) ? least() : make();
    this.random = outer;
    return made;
  }

  expression(type, outer, depth, position = 'an operand') {
    const scope = { ...outer, position };
    const leaf = () => this.leaf(this, type, scope);
    const make = () => {
      for (let tries = 0; tries < 8; tries += 1) {
        const made = this.random.pick(this.forms)(this, type, scope, depth - 1);
        if (made) return made;
      }
      return leaf();
    };
    return depth > 0 ? this.part(make, leaf) : leaf();
  }

  node(text, evaluate, ...features) {
    return {
      text,
      evaluate: (env) => {
        for (const feature of features) if (feature) this.reached.add(feature);
        const value = evaluate(env);
        this.#steps += 1;
        const isHuge = typeof value === 'number' ? Math.abs(value) > GREATEST_INT : cellsOf(value) > MOST_CELLS;
        if (isHuge || this.#steps > MOST_STEPS) throw new TooLarge();
        // An Int has one zero.
        return value === 0 ? 0 : value;
      },
    };
  }

  /** A strict call. `#0` in the template is the first operand; `compute` gets their values, then the env. */
  combine(template, operands, compute, ...features) {
    const text = template.replaceAll(/#(\d)(\.?)/g, (_, index, dot) => (dot ? `${receiver(operands[index].text)}.` : operands[index].text));
    return this.node(text, (env) => compute(...operands.map((operand) => operand.evaluate(env)), env), ...features);
  }

  /** One of the `[template, types of the operands, compute, ...features]`, with new operands. */
  operation(operations, scope, depth) {
    const [template, types, compute, ...features] = this.random.pick(operations.filter(Boolean)) ?? [];
    return template && this.combine(template, types.map((type) => this.expression(type, scope, depth)), compute, ...features);
  }

  /** A name for a value of the type, the scope that has it, and the feature if it hides another. */
  bind(type, scope) {
    const name = this.random.pick(NAMES);
    return [name, { ...scope, names: { ...scope.names, [name]: type } }, name in scope.names && 'a hidden name'];
  }

  /** A type that passes the test. Those of the names in scope come up more, so that the names get used. */
  someType(scope, test = () => true) {
    return this.random.pick([...scope.types, ...Object.values(scope.names)].filter(test));
  }

  newMark() {
    return (this.#marks += 1);
  }
}

module.exports = { Generator, NAMES, receiver };
