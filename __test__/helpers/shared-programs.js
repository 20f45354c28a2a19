// Generates programs that are both Khepri and JavaScript, and mean the same in each.
'use strict';

const NAMES = ['a', 'b', '$', '_c', 'é', '变量', 'a\\u0062', 'of', 'async', 'yield', 'gets', 'lets'];
const PROPERTIES = [...NAMES, 'get', 'catch', 'in', 'class', 'typeof', 'true'];
const NUMBERS = ['0', '7', '1.5', '.5', '2.', '1e3', '1E-7', '0xFf', '1e999', '9007199254740993'];
const STRINGS = [
  "''", '"a"', `'"'`, `"'"`, "'use strict '", '"é😀"', "'</script>'", "'`'", "'//'", "'\\\n'",
  ...String.raw`'\\' '\'' "\0" '\x41\u00e9' '\ud800' '\b\f\n\r\t\v' '\q' '\\u{41}'`.split(' '),
];
const UNARY = ['-', '+', '!', '~', 'typeof', 'void', 'delete'];
const BINARY = '|| && | ^ & == != === !== < <= > >= instanceof << >> >>> + - * / %'.split(' ');
const ASSIGNMENT = '= += -= *= /= %= <<= >>= >>>= |= ^= &='.split(' ');
const GAPS = [' ', ' ', ' ', '\n', '\t', ' /* / ` */ ', ' // note\n', '\u00a0', '\u2028'];

/** Writes tokens with no regard for precedence, so that the parsers must agree on it. */
function sharedProgram({ below, chance, pick }) {
  const several = (most, make) => Array.from({ length: below(most + 1) }, make);
  const commas = (items) => items.flatMap((item, index) => (index > 0 ? [',', item] : [item]));
  const maybe = (make) => (chance(0.5) ? make() : []);
  const name = () => pick(NAMES);
  const body = (depth) => ['{', statements(depth, { inFunction: true }), '}'];
  const list = (depth) => commas(several(3, () => expression(depth - 1)));

  function property(depth) {
    if (chance(0.1)) return ['get', pick(STRINGS), '(', ')', body(depth - 1)];
    if (chance(0.1)) return ['set', pick(STRINGS), '(', name(), ')', body(depth - 1)];
    return [pick(STRINGS), ':', expression(depth - 1)];
  }

  function primary(depth) {
    if (depth <= 0 || chance(0.4)) return pick(pick([NAMES, NUMBERS, STRINGS, ['this', 'null', 'true']]));
    return pick([
      () => ['(', expression(depth - 1), ')'],
      () => ['(', expression(depth - 1), ')'],
      () => ['[', list(depth), ']'],
      () => ['{', commas(several(3, () => property(depth))), '}'],
      () => ['function', maybe(name), '(', commas(several(3, name)), ')', body(depth - 1)],
      () => ['new', operand(depth - 1), maybe(() => ['(', list(depth), ')'])],
    ])();
  }

  const member = (depth) => (chance(0.7) ? ['.', pick(PROPERTIES)] : ['[', expression(depth - 1), ']']);
  const suffix = (depth) => (chance(0.6) ? member(depth) : ['(', list(depth), ')']);
  const operand = (depth) => [primary(depth), depth > 0 ? several(2, () => suffix(depth - 1)) : []];
  const unary = (depth) => [chance(0.2) ? several(3, () => pick(UNARY)) : [], operand(depth)];
  const binary = (depth) => [unary(depth), several(3, () => [pick(BINARY), unary(depth - 1)])];

  function expression(depth) {
    if (depth <= 0) return primary(0);
    if (chance(0.15)) return [binary(depth - 1), '?', expression(depth - 1), ':', expression(depth - 1)];
    if (chance(0.85)) return binary(depth);
    const target = chance(0.5) ? name() : [chance(0.5) ? name() : ['(', operand(depth - 1), ')'], member(depth)];
    return [chance(0.2) ? ['(', target, ')'] : target, pick(ASSIGNMENT), expression(depth - 1)];
  }

  function expressionStatement(depth) {
    const tokens = [expression(depth)].flat(Infinity);
    return ['{', 'function'].includes(tokens[0]) ? ['(', tokens, ')', ';'] : [tokens, ';'];
  }

  function statement(depth, place) {
    const inner = (more) => statement(depth - 1, { ...place, ...more });
    const block = () => ['{', statements(depth - 1, place), '}'];
    const loop = () => inner({ inLoop: true, inSwitch: true });
    const value = () => expression(depth - 1);
    const variable = () => [name(), maybe(() => ['=', value()])];
    const variables = () => ['var', commas([variable(), ...several(2, variable)])];
    const clause = (head) => [head, ':', statements(depth - 1, { ...place, inSwitch: true })];
    const clauses = () => [several(2, () => clause(['case', value()])), maybe(() => clause('default'))];
    const handler = () => ['catch', '(', name(), ')', block()];
    if (depth <= 0 || chance(0.3)) return expressionStatement(depth);
    // JavaScript allows no line end after `return` or `throw`, nor before the `;` of a jump.
    return pick([
      () => pick([';', ['debugger', ';'], place.inLoop ? 'continue;' : ';', place.inSwitch ? 'break;' : ';']),
      () => (place.inFunction ? pick(['return;', ['return ~', binary(depth - 1), ';']]) : ['throw !', binary(depth - 1), ';']),
      () => [variables(), ';'],
      () => ['if', '(', value(), ')', inner(), maybe(() => ['else', inner()])],
      () => ['while', '(', value(), ')', loop()],
      () => ['do', loop(), 'while', '(', value(), ')', ';'],
      () => ['for', '(', maybe(pick([value, variables])), ';', maybe(value), ';', maybe(value), ')', loop()],
      () => ['switch', '(', value(), ')', '{', clauses(), '}'],
      () => ['try', block(), chance(0.5) ? handler() : [maybe(handler), 'finally', block()]],
      block,
    ])();
  }

  const statements = (depth, place) => several(3, () => statement(depth, place));
  const tokens = [statement(3, {}), statements(3, {})].flat(Infinity);
  return tokens.map((token) => token + pick(GAPS)).join('');
}

module.exports = { sharedProgram };
