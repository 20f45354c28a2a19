// The types that have been declared so far, each once and under a name of its own.
'use strict';

const { documentationOf } = require('./docstrings.js');
const keli = require('./keli-types.js');
const { claim, typeName } = require('./names.js');

/** @import * as ts from 'typescript/sync' */
/** @import { Declaration, Entry, KeliType, Path } from './model.js' */
/** @import { Field } from './objects.js' */

/**
 * An `ffi.type`.
 * @typedef {object} Handle
 * @property {Declaration} declaration
 * @property {KeliType} self With its own type variables as arguments.
 * @property {ts.Type} type
 * @property {Map<number, string>} variables
 * @property {number} distance
 * @property {boolean} isInstance
 * @property {boolean} [isTaken] Something takes one from Keli.
 * @property {Path} [classPath] Where its constructor is.
 */

class Declarations {
  /** @type {Declaration[]} */
  all = [];
  /** @type {Map<ts.Type, Handle>} */
  handles = new Map();
  /** @type {Map<string, KeliType>} Object types that are data, by id and place. */
  translated = new Map();
  /** @type {Set<ts.Type>} Those whose properties are being translated. */
  underway = new Set();
  /** @type {Map<string, KeliType>} Unions and aliases, by their contents. */
  #byContents = new Map();
  /** @type {Map<string, number>} A short key for each structure, or keys would double with each level. */
  #structures = new Map();
  /** Types and constants share a namespace. */
  #names = new Set(['true', 'false', 'unit', 'pi', 'ffi', 'module', 'choice', 'undefined', 'interface', 'required']);

  /**
   * @param {string[]} tags
   * @param {() => { name: string, symbol?: ts.Symbol }} describe
   */
  union(tags, describe) {
    return this.#once(`${tags.toSorted()}`, () => {
      const { name, symbol } = describe();
      const doc = documentationOf(symbol?.declarations[0]?.resolve());
      const declaration = this.#declare([name], doc, [], (own) => `${own} = choice.${tags.join('.')}`);
      return { ...keli.named(declaration), isPlain: false };
    });
  }

  /**
   * @param {string[]} names
   * @param {Field[]} fields
   * @param {string} doc
   */
  alias(names, fields, doc) {
    const object = objectOf(fields);
    return this.#once(`${names[0]} ${object.text}`, () => {
      const notes = fields.filter((field) => field.doc).map((field) => `- \`${field.name}\`: ${field.doc}`);
      const declaration = this.#declare(
        names,
        [doc, notes.join('\n')].filter(Boolean).join('\n\n'),
        object.uses,
        (own) => `${head(own, object.variables)} = ${object.text}`,
      );
      if (!this.#structures.has(object.key)) this.#structures.set(object.key, this.#structures.size);
      const self = keli.named(declaration, object.variables.map(keli.variable));
      const key = keli.applied(
        `#${this.#structures.get(object.key)}`,
        object.variables.map((name) => `<${name}>`),
      );
      const type = { ...self, key, size: object.size + 1, losses: object.losses, isPlain: object.isPlain };
      declaration.members.push(...this.#defaults(declaration, type, fields));
      return type;
    });
  }

  /**
   * @param {string[]} names
   * @param {string} doc
   * @param {Omit<Handle, 'declaration' | 'self'>} facts
   */
  handle(names, doc, facts) {
    const variables = [...facts.variables.values()];
    const declaration = this.#declare(names, doc, [], (own) => `${head(own, variables)} = ffi.type`);
    /** @type {Handle} */
    const handle = { ...facts, declaration, self: keli.named(declaration, variables.map(keli.variable)) };
    this.handles.set(facts.type, handle);
    return handle;
  }

  /**
   * What spares the user the optional properties: a constant, or a function of the required ones.
   * @param {Declaration} declaration
   * @param {KeliType} type
   * @param {Field[]} fields
   * @returns {Entry[]}
   */
  #defaults({ name }, type, fields) {
    const required = fields.filter(({ isOptional }) => !isOptional);
    if (required.length === fields.length) return [];
    if (required.length > 0) return [builder(name, type, required, 'Leaves the optional properties empty.')];
    const properties = fields.map((field) => `${field.name}(Box.Empty)`).join(' ');
    const code = `${claim(this.#names, `default${name}`)} = ${type.variables.length > 0 ? '$' : name}.${properties}`;
    const example = `${code.split(' ', 1)[0]}.${fields[0].name}(Box.With(…))`;
    return [{ code, doc: `No property of \`${name}\` is given. Give one with \`${example}\`.`, uses: [] }];
  }

  /**
   * @param {string[]} names
   * @param {string} doc
   * @param {Declaration[]} uses
   * @param {(name: string) => string} write
   */
  #declare(names, doc, uses, write) {
    const name = claim(this.#names, ...names.map(typeName));
    /** @type {Declaration} */
    const declaration = { name, entry: { code: write(name), doc, uses }, members: [] };
    this.all.push(declaration);
    return declaration;
  }

  /**
   * @param {string} contents
   * @param {() => KeliType} declare
   */
  #once(contents, declare) {
    const type = this.#byContents.get(contents) ?? declare();
    this.#byContents.set(contents, type);
    return type;
  }
}

/**
 * @param {string} name
 * @param {string[]} variables
 */
function head(name, variables) {
  return keli.applied(
    name,
    variables.map((variable) => `${variable} Type`),
  );
}

/** @param {Field[]} fields */
function objectOf(fields) {
  return keli.object(fields.map(({ name, type }) => [name, type]));
}

/**
 * `$.a(1).toName`: the object's plain form, taken for a value of the type.
 * @param {string} name
 * @param {KeliType} type
 * @param {Field[]} fields
 * @param {string} doc
 * @returns {Entry}
 */
function builder(name, type, fields, doc) {
  const object = objectOf(fields);
  const variables = [...new Set([...object.variables, ...type.variables])].map((variable) => `{${variable} Type}\n`);
  const code = `${variables.join('')}(this ${object.text}).to${name} | ${type.text} = ffi.cast`;
  return { code, doc, uses: [...object.uses, ...type.uses] };
}

exports.Declarations = Declarations;
exports.builder = builder;
