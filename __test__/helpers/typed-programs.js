'use strict';

// Generates well-typed Keli programs that end, and whose effects show their order of evaluation.
//
// Each expression comes as its text and as a function that evaluates it by the language's rules, so
// the generator is also an interpreter that owes nothing to the compiler.

const { random } = require('./random.js');

const PRELUDE = `
Point = $.x(Int) y(Int) on(Boolean)
Tree = choice.Leaf.Wrap(Tree).Node($.key(Int) left(Tree) right(Tree)).At(Point)
Step = Function.in(Int) out(Int)
{A Type} (value A).note(mark Int) | A = ffi.javascript("trace.push(k$mark), k$value")
(a Int).swapped(b Int) = ffi.javascript("k$b - k$a").as(Int)
(a Int).doubled = ffi.javascript("k$a + k$a").as(Int)
(a Int).second(b Int) = ffi.javascript("k$b").as(Int)
(a Boolean).choose(b Int) over(c Int) = ffi.javascript("k$a ? k$b : k$c").as(Int)
(a Int).late(b Int) = ffi.javascript("trace.push(0) && k$a - k$b").as(Int)
`;

const TYPES = ['Int', 'Int', 'Boolean', 'Point', 'Tree', 'Tree', 'Step'];
const POINT = { x: 'Int', y: 'Int', on: 'Boolean' };
const NODE = { key: 'Int', left: 'Tree', right: 'Tree' };
// Few names, so that they hide one another, and some that mean something in JavaScript.
const NAMES = ['a', 'b', 'value', 'cell', 'last', 'first', 'new', 'this', 'trace', 'Math', 'f0', 'x'];
const LEAF = { _tag: 'Tree.Leaf' };

const node = (text, evaluate) => ({ text, evaluate });

class Generator {
  constructor(seed) {
    this.random = random(seed);
    this.trace = [];
    this.marks = 0;
    this.functions = [];
  }

  /** `scope` maps names to types, and says which functions may be called and how. */
  expression(type, scope, depth) {
    const general = ['variable', 'note', 'condition', 'match', 'let', 'call', 'call', 'call', 'getter', 'applied'];
    const forms = depth <= 0 ? ['variable', 'variable', 'literal'] : [...general, ...Array(6).fill(type)];
    return this[this.random.pick(forms)](type, scope, depth - 1) ?? this.literal(type, scope, 0);
  }

  several(types, scope, depth) {
    const parts = types.map((type) => this.expression(type, scope, depth));
    return [parts.map((part) => part.text), (env) => parts.map((part) => part.evaluate(env))];
  }

  bind(type, scope) {
    const name = this.random.pick(NAMES);
    return [name, { ...scope, names: { ...scope.names, [name]: type } }];
  }

  variable(type, scope) {
    const name = this.random.pick(Object.keys(scope.names).filter((known) => scope.names[known] === type));
    return name && node(name, (env) => env[name]);
  }

  literal(type, scope) {
    const number = this.random.below(9) - 2;
    if (type === 'Int') return node(`${number}`, () => number);
    if (type === 'Boolean') return node(`${number > 2}`, () => number > 2);
    if (type === 'Tree') return node('Tree.Leaf', () => LEAF);
    return type === 'Step' ? this.Step(type, scope, 0) : this.object(type === 'Point' ? POINT : NODE, scope, 0);
  }

  note(type, scope, depth) {
    const [value, mark] = [this.expression(type, scope, depth), (this.marks += 1)];
    return node(`(${value.text}).note(${mark})`, (env) => {
      const result = value.evaluate(env);
      this.trace.push(mark);
      return result;
    });
  }

  condition(type, scope, depth) {
    const [test, first, second] = ['Boolean', type, type].map((part) => this.expression(part, scope, depth));
    const tag = this.random.pick(['True', 'False']);
    const text = `(${test.text}).if(.${tag}): (${first.text}) else (${second.text})`;
    return node(text, (env) => (test.evaluate(env) === (tag === 'True') ? first : second).evaluate(env));
  }

  match(type, scope, depth) {
    const subject = this.expression('Tree', scope, depth);
    const tags = this.random.shuffle(['Leaf', 'Wrap', 'Node', 'At']).slice(0, 1 + this.random.below(4));
    const branches = tags.map((tag) => {
      const carried = { Wrap: 'Tree', Node: 'Node', At: 'Point' }[tag];
      const [name, inner] = carried ? this.bind(carried, scope) : ['', scope];
      return { tag, name, body: this.expression(type, inner, depth) };
    });
    const otherwise = tags.length < 4 && this.expression(type, scope, depth);
    const texts = branches.map(({ tag, name, body }) => `if(.${tag}${name && `(${name})`}): (${body.text})`);
    return node(`(${subject.text}).${texts.join(' ')}${otherwise ? ` else (${otherwise.text})` : ''}`, (env) => {
      const { _tag, ...payload } = subject.evaluate(env);
      const branch = branches.find(({ tag }) => _tag === `Tree.${tag}`);
      return branch ? branch.body.evaluate({ ...env, [branch.name]: payload._value ?? payload }) : otherwise.evaluate(env);
    });
  }

  lambda(from, to, scope, depth) {
    const [name, inner] = this.bind(from, scope);
    const body = this.expression(to, inner, depth);
    return node(`${name} ${from} | ${body.text}`, (env) => (argument) => body.evaluate({ ...env, [name]: argument }));
  }

  let(type, scope, depth) {
    const from = this.random.pick(TYPES);
    const [value, lambda] = [this.expression(from, scope, depth), this.lambda(from, type, scope, depth)];
    return node(`(${value.text}).let(${lambda.text})`, (env) => lambda.evaluate(env)(value.evaluate(env)));
  }

  applied(type, scope, depth) {
    const isStep = type === 'Int' && this.random.chance(0.5);
    const lambda = isStep ? this.expression('Step', scope, depth) : this.lambda('Int', type, scope, depth);
    const argument = this.expression('Int', scope, depth);
    return node(`(${lambda.text}).apply(${argument.text})`, (env) => lambda.evaluate(env)(argument.evaluate(env)));
  }

  /** Every call spends fuel, which is what makes recursion end. */
  call(type, scope, depth) {
    const fitting = this.functions.filter(({ result }) => result === type);
    const callee = fitting.includes(scope.own) && this.random.chance(0.4) ? scope.own : this.random.pick(fitting);
    if (!callee || !scope.hasFuel) return undefined;
    const [[a, b], values] = this.several(callee.types, scope, depth - 1);
    return node(`fuel.-(1).${callee.name}(${a}) with(${b})`, (env) => callee.evaluate(env.fuel - 1, ...values(env)));
  }

  getter(type, scope, depth) {
    const [owner, shape] = type === 'Tree' ? ['Node', NODE] : ['Point', POINT];
    const key = this.random.pick(Object.keys(shape).filter((known) => shape[known] === type));
    const object = key && this.record(owner, scope, depth);
    return key && node(`(${object.text}).${key}`, (env) => object.evaluate(env)[key]);
  }

  object(shape, scope, depth) {
    const keys = this.random.shuffle(Object.keys(shape));
    const [texts, values] = this.several(keys.map((key) => shape[key]), scope, depth);
    const text = `$.${keys.map((key, index) => `${key}(${texts[index]})`).join(' ')}`;
    return node(text, (env) => Object.fromEntries(values(env).map((value, index) => [keys[index], value])));
  }

  /** An object, perhaps changed by setters. */
  record(type, scope, depth) {
    const shape = type === 'Point' ? POINT : NODE;
    if (depth <= 0 || this.random.chance(0.5)) {
      return (this.random.chance(0.6) && this.variable(type, scope)) || this.object(shape, scope, depth);
    }
    const object = type === 'Point' ? this.expression(type, scope, depth) : this.record(type, scope, depth - 1);
    const key = this.random.pick(Object.keys(shape));
    const isUpdate = this.random.chance(0.5);
    const argument = isUpdate ? this.change(shape[key], scope, depth) : this.expression(shape[key], scope, depth);
    return node(`(${object.text}).${key}(${argument.text})`, (env) => {
      const [old, given] = [object.evaluate(env), argument.evaluate(env)];
      return { ...old, [key]: isUpdate ? given(old[key]) : given };
    });
  }

  change(type, scope, depth) {
    if (type !== 'Int' || this.random.chance(0.5)) return this.lambda(type, type, scope, depth);
    const operand = this.expression('Int', scope, depth);
    return node(`.-(${operand.text})`, (env) => (old) => old - operand.evaluate(env));
  }

  Point(type, scope, depth) {
    return this.record(type, scope, depth);
  }

  Step(_, scope, depth) {
    if (this.random.chance(0.7)) return this.lambda('Int', 'Int', scope, depth);
    const captured = this.variable('Int', scope);
    const text = captured && `ffi.javascript("(a) => a + k$${captured.text}").as(Step)`;
    return captured ? node(text, (env) => (a) => a + captured.evaluate(env)) : this.lambda('Int', 'Int', scope, depth);
  }

  Tree(_, scope, depth) {
    const tag = this.random.pick(['Wrap', 'Node', 'Node', 'At']);
    const payload = tag === 'Wrap' ? this.expression('Tree', scope, depth) : this.record(tag === 'At' ? 'Point' : 'Node', scope, depth);
    const fields = (value) => (tag === 'Wrap' ? { _value: value } : value);
    return node(`Tree.${tag}(${payload.text})`, (env) => ({ _tag: `Tree.${tag}`, ...fields(payload.evaluate(env)) }));
  }

  Int(_, scope, depth) {
    const [types, write, compute] = this.random.pick([
      [['Int', 'Int'], (b) => `+(${b})`, (a, b) => a + b],
      [['Int', 'Int'], (b) => `-(${b})`, (a, b) => a - b],
      [['Int', 'Int'], (b) => `swapped(${b})`, (a, b) => b - a],
      [['Int', 'Int'], (b) => `second(${b})`, (_a, b) => b],
      [['Int', 'Int'], (b) => `late(${b})`, (a, b) => this.trace.push(0) && a - b],
      [['Int'], () => 'doubled.%(7)', (a) => (a + a) % 7],
      [['Boolean', 'Int', 'Int'], (b, c) => `choose(${b}) over(${c})`, (a, b, c) => (a ? b : c)],
    ]);
    const [[first, ...others], values] = this.several(types, scope, depth);
    return node(`(${first}).${write(...others)}`, (env) => compute(...values(env)));
  }

  Boolean(_, scope, depth) {
    const [type, name, compute] = this.random.pick([
      ['Boolean', 'and', (a, b) => a && b()],
      ['Boolean', 'or', (a, b) => a || b()],
      ['Int', '<', (a, b) => a < b()],
      ['Int', '!=', (a, b) => a !== b()],
      ['Tree', '==', (a, b) => JSON.stringify(observe(a)) === JSON.stringify(observe(b()))],
    ]);
    const [left, right] = [type, type].map((side) => this.expression(side, scope, depth));
    return node(`(${left.text}).${name}(${right.text})`, (env) => compute(left.evaluate(env), () => right.evaluate(env)));
  }

  define(own) {
    const [a, b] = this.random.shuffle(NAMES);
    const names = { fuel: 'Int', [a]: own.types[0], [b]: own.types[1] };
    const base = this.expression(own.result, { names, own, hasFuel: false }, 1);
    const step = this[this.random.pick(['expression', 'match', 'condition', 'call'])](own.result, { names, own, hasFuel: true }, 3);
    own.evaluate = (fuel, first, second) => (fuel < 1 ? base : step).evaluate({ fuel, [a]: first, [b]: second });
    const head = `(fuel Int).${own.name}(${a} ${own.types[0]}) with(${b} ${own.types[1]}) | ${own.result}`;
    return `${head} = fuel.<(1).if(.True): (${base.text}) else (${step.text})`;
  }
}

/** A value in a form that can be compared: keys sorted, no `-0`, and a lambda as what it gives. */
function observe(value) {
  if (typeof value === 'function') return observe(value(3));
  if (typeof value !== 'object') return value === 0 ? 0 : value;
  return Object.keys(value).sort().map((key) => [key, observe(value[key])]);
}

/** A program with a constant `results`, and the results and trace that it must give. */
function typedProgram(seed) {
  const generator = new Generator(seed);
  const { pick } = generator.random;
  const shared = pick(TYPES);
  generator.functions = [shared, shared, pick(TYPES), 'Tree'].map((result, index) => ({
    name: `f${index}`,
    types: [pick(TYPES), pick(TYPES)],
    result,
  }));
  const definitions = generator.functions.map((own) => generator.define(own));
  const calls = generator.functions.map((own) => generator.call(own.result, { names: { fuel: 'Int' }, own, hasFuel: true }, 2));
  const source = `${PRELUDE}${definitions.join('\n')}\nfuel = 4\nresults = $.${calls.map(({ text }, index) => `r${index}(${text})`).join(' ')}`;
  const results = Object.fromEntries(calls.map(({ evaluate }, index) => [`r${index}`, evaluate({ fuel: 4 })]));
  return { source, expected: { results: observe(results), trace: generator.trace } };
}

module.exports = { observe, typedProgram };
