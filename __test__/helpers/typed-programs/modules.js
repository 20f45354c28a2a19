// The files of a generated program. Each imports all those before it.
'use strict';

const { A, Counter, Int } = require('./types.js');

class Module {
  #declarations = [];

  /** `counter` is the model's value of the constant that the first module declares. */
  constructor(imports, types, counter) {
    Object.assign(this, { imports, types, name: `Part${imports.length}.keli`, bias: imports.length + 1 });
    this.env = { counter, bias: this.bias, dictionaries: new Map() };
    // Every module has its own of these two, under the same names.
    this.add([`bias = ${this.bias}`, '(n Int).shifted | Int = n.+(bias)']);
  }

  add(declarations) {
    this.#declarations.push(...declarations);
  }

  scope(names, more) {
    const types = Object.values(names).includes(A) ? [...this.types, A, A, A] : this.types;
    return { module: this, types, names: { counter: Counter, bias: Int, ...names }, constraints: [], callees: [], mayCall: () => false, ...more };
  }

  /** The module that follows this one. */
  next() {
    return new Module([...this.imports, this], this.types, this.env.counter);
  }

  /** Declarations come in any order. */
  source({ shuffle }) {
    return [...this.imports.map(({ name }) => `= module.import("./${name}")`), ...shuffle(this.#declarations), ''].join('\n');
  }
}

module.exports = { Module };
