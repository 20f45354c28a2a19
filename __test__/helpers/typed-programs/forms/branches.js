// The forms that leave something unevaluated: matches, `and` and `or`.
'use strict';

const { receiver } = require('../generator.js');
const { Bool, tagsOf } = require('../types.js');

function match(g, type, scope, depth) {
  const union = g.random.chance(0.3) ? Bool : g.someType(scope, tagsOf);
  const subject = g.expression(union, scope, depth, 'the subject of a match');
  const tags = g.random.shuffle(tagsOf(union));
  const branches = tags.slice(0, 1 + g.random.below(tags.length)).map((tag) => {
    const [name, inner] = tag.payload && g.random.chance(0.85) ? g.bind(tag.payload, scope) : ['', scope];
    return { tag, name, body: g.expression(type, inner, depth, scope.position) };
  });
  const otherwise = branches.length < tags.length && g.expression(type, scope, depth, scope.position);
  const texts = branches.map(({ tag, name, body }) => `if(.${tag.name}${name && `(${name})`}): (${body.text})`);
  const evaluate = (env) => {
    const value = subject.evaluate(env);
    const { tag, name, body = otherwise } = branches.find((branch) => branch.tag.fits(value)) ?? {};
    return body.evaluate(name ? { ...env, [name]: tag.open(value) } : env);
  };
  const text = `${receiver(subject.text)}.${texts.join(' ')}${otherwise ? ` else (${otherwise.text})` : ''}`;
  return g.node(text, evaluate, `a match in ${scope.position}`);
}

function shortCircuit(g, type, scope, depth) {
  if (type !== Bool) return undefined;
  const [name, decisive] = g.random.pick([['and', false], ['or', true]]);
  const left = g.expression(Bool, scope, depth);
  const isTail = scope.position === 'the tail' && g.random.chance(0.5);
  const right = g.expression(Bool, scope, Math.max(depth, 1), isTail ? 'the tail' : 'the argument of `and` or `or`');
  return g.combine(`#0.${name}(${right.text})`, [left], (first, env) => (first === decisive ? first : right.evaluate(env)));
}

/** Matches are commoner where a compiler has no room for a statement. */
function crampedMatch(g, type, scope, depth) {
  return ['a payload', 'the returned tag', 'the argument of `and` or `or`'].includes(scope.position) && match(g, type, scope, depth);
}

module.exports = { crampedMatch, match, shortCircuit };
