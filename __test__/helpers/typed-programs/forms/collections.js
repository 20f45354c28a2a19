// The standard library's collections, each as a table of operations that give or use one.
'use strict';

const { isDeepStrictEqual } = require('node:util');
const { Bool, Int, Text, arrayOf, boxOf, isData, lambdaOf, listOf, objectOf, resultOf } = require('../types.js');

const has = (items, item) => items.some((known) => isDeepStrictEqual(known, item));
const without = (items, item) => items.filter((known) => !isDeepStrictEqual(known, item));
const filtered = (items, test) => items.filter((item) => test(item));
const mapped = (items, change) => items.map((item) => change(item));

// Each table has `[type of the result, template, types of the operands, compute, feature]`. `other` is
// some type that the program uses, and `wanted` the type that is asked for.

function sequence(g, type, { other, wanted, scope }) {
  const { item, make } = type;
  const test = lambdaOf(item, Bool);
  const sorted = (items, env) => items.toSorted(g.orders.comparer(item, env));
  const sortedBy = (items, key, env) => {
    const compare = g.orders.comparer(other, env);
    return items.map((value) => [key(value), value]).sort(([a], [b]) => compare(a, b)).map(([, value]) => value);
  };
  const found = (items, fits) => {
    const index = items.findIndex((value) => fits(value));
    return index < 0 ? [] : [items[index]];
  };
  const isOrdered = g.orders.isComparable(item, scope);
  return [
    [type, '#0.append(#1)', [type, item], (items, last) => [...items, last]],
    [type, '#0.prepend(#1)', [type, item], (items, first) => [first, ...items]],
    [type, '#0.++(#1)', [type, type], (a, b) => [...a, ...b]],
    [type, '#0.reverse', [type], (items) => items.toReversed()],
    [type, '#0.take(#1)', [type, Int], (items, count) => items.slice(0, Math.max(count, 0))],
    [type, '#0.drop(#1)', [type, Int], (items, count) => items.slice(Math.max(count, 0))],
    [type, '#0.put(#1) atIndex(#2)', [type, item, Int], (items, value, at) => items.map((old, index) => (index === at ? value : old))],
    [type, '#0.where(#1)', [type, test], filtered],
    [type, '#0.select(#1)', [make(other), lambdaOf(other, item)], mapped],
    type.kind === 'List' ? [type, '#0.toList', [arrayOf(item)], (items) => items] : [type, '#0.toArray', [listOf(item)], (items) => items],
    isOrdered && [type, '#0.sort', [type], sorted, 'the standard `sort`'],
    isOrdered && [wanted, '#0.sort.reduce(#1) startingWith(#2)', [type, lambdaOf(wanted, lambdaOf(item, wanted)), wanted],
      (items, step, start, env) => sorted(items, env).reduce((folded, value) => step(folded)(value), start), 'the standard `sort`'],
    g.orders.isComparable(other, scope) && [type, '#0.sortBy(#1)', [type, lambdaOf(item, other)], sortedBy],
    [wanted, '#0.reduce(#1) startingWith(#2)', [type, lambdaOf(wanted, lambdaOf(item, wanted)), wanted],
      (items, step, start) => items.reduce((folded, value) => step(folded)(value), start)],
    [boxOf(item), '#0.at(#1)', [type, Int], (items, at) => items.filter((_, index) => index === at)],
    [boxOf(item), '#0.find(#1)', [type, test], found],
    isOrdered && [boxOf(item), '#0.min', [type], (items, env) => sorted(items, env).slice(0, 1)],
    [item, '#0.last.orElse(#1)', [type, item], (items, fallback) => items.at(-1) ?? fallback],
    [Int, '#0.length', [type], (items) => items.length],
    item === Int && [Int, '#0.sum', [type], (items) => items.reduce((total, value) => total + value, 0)],
    item === Text && [Text, '#0.joinWith(#1)', [type, Text], (items, separator) => items.join(separator)],
    [Bool, '#0.some(#1)', [type, test], (items, fits) => items.some((value) => fits(value))],
    [Bool, '#0.every(#1)', [type, test], (items, fits) => items.every((value) => fits(value))],
    isData(item) && [Bool, '#0.contains(#1)', [type, item], has],
  ];
}

function box(_, type, { other }) {
  const { item } = type;
  return [
    [type, '#0.then(#1)', [boxOf(other), lambdaOf(other, item)], mapped],
    [type, '#0.andThen(#1)', [boxOf(other), lambdaOf(other, type)], (items, next) => items.flatMap((value) => next(value))],
    [type, '#0.where(#1)', [type, lambdaOf(item, Bool)], filtered],
    [type, '#0.first', [arrayOf(item)], (items) => items.slice(0, 1)],
    [type, '#0.toBox', [resultOf(item)], ({ ok }) => ok],
    [item, '#0.orElse(#1)', [type, item], (items, fallback) => items[0] ?? fallback],
    [Bool, '#0.isEmpty', [type], (items) => items.length === 0],
  ];
}

function result(_, type, { other }) {
  const { item } = type;
  return [
    [type, '#0.then(#1)', [resultOf(other), lambdaOf(other, item)], ({ ok, fail }, change) => ({ ok: mapped(ok, change), fail })],
    [type, '#0.andThen(#1)', [resultOf(other), lambdaOf(other, type)], (first, next) => (first.ok.length > 0 ? next(first.ok[0]) : first)],
    [type, '#0.toResult(#1)', [boxOf(item), Text], (ok, failure) => ({ ok, fail: ok.length > 0 ? [] : [failure] })],
    [item, '#0.orElse(#1)', [type, item], ({ ok }, fallback) => ok[0] ?? fallback],
    [item, '#0.recover(#1)', [type, lambdaOf(Text, item)], ({ ok, fail }, handle) => ok[0] ?? handle(fail[0])],
    [Bool, '#0.isOk', [type], ({ ok }) => ok.length > 0],
  ];
}

function set(g, type) {
  const { item } = type;
  return [
    [type, '#0.add(#1)', [type, item], (items, added, env) => g.orders.toSet(item, [...items, added], env)],
    [type, '#0.remove(#1)', [type, item], without],
    [type, '#0.union(#1)', [type, type], (a, b, env) => g.orders.toSet(item, [...a, ...b], env)],
    [type, '#0.intersection(#1)', [type, type], (a, b) => a.filter((value) => has(b, value))],
    [type, '#0.difference(#1)', [type, type], (a, b) => a.filter((value) => !has(b, value))],
    [type, '#0.where(#1)', [type, lambdaOf(item, Bool)], filtered],
    [arrayOf(item), '#0.toArray', [type], (items) => items],
    [item, '#0.first.orElse(#1)', [type, item], (items, fallback) => items[0] ?? fallback],
    [Int, '#0.length', [type], (items) => items.length],
    [Bool, '#0.contains(#1)', [type, item], has],
  ];
}

function map(g, type) {
  const { key: keyType, value: valueType } = type;
  const at = (entries, key) => entries.filter((entry) => isDeepStrictEqual(entry.key, key)).map(({ value }) => value);
  const removed = (entries, key) => entries.filter((entry) => !isDeepStrictEqual(entry.key, key));
  const put = (entries, value, key, env) => {
    const compare = g.orders.comparer(keyType, env);
    return [...removed(entries, key), { key, value }].sort((a, b) => compare(a.key, b.key));
  };
  const merged = (entries, added, env) => added.reduce((all, { key, value }) => put(all, value, key, env), entries);
  return [
    [type, '#0.put(#1) atKey(#2)', [type, valueType, keyType], put],
    [type, '#0.remove(#1)', [type, keyType], removed],
    [type, '#0.update(#1) with(#2)', [type, keyType, lambdaOf(boxOf(valueType), valueType)],
      (entries, key, change, env) => put(entries, change(at(entries, key)), key, env)],
    [type, '#0.++(#1)', [type, type], merged],
    [type, '#0.toMap', [arrayOf(objectOf({ key: keyType, value: valueType }))], (entries, env) => merged([], entries, env)],
    [boxOf(valueType), '#0.at(#1)', [type, keyType], at],
    [valueType, '#0.at(#1).orElse(#2)', [type, keyType, valueType], (entries, key, fallback) => at(entries, key)[0] ?? fallback],
    [arrayOf(keyType), '#0.keys', [type], (entries) => entries.map(({ key }) => key)],
    [arrayOf(valueType), '#0.values', [type], (entries) => entries.map(({ value }) => value)],
    [Int, '#0.length', [type], (entries) => entries.length],
    [Bool, '#0.hasKey(#1)', [type, keyType], (entries, key) => at(entries, key).length > 0],
  ];
}

const TABLES = { Array: sequence, List: sequence, Box: box, Result: result, Set: set, Map: map };

function collection(g, wanted, scope, depth) {
  const type = wanted.kind in TABLES && g.random.chance(0.8) ? wanted : g.someType(scope, ({ kind }) => kind in TABLES);
  if (!type) return undefined;
  const table = TABLES[type.kind](g, type, { other: g.someType(scope, isData), wanted, scope });
  const fitting = table.filter((row) => row && row[0] === wanted);
  return g.operation(fitting.map(([, ...operation]) => [...operation, `the library's ${type.kind}`]), scope, depth);
}

module.exports = { collection };
