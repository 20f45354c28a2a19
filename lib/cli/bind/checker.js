// The questions that `keli bind` asks TypeScript. Each is a message to another process, so answers are kept.
'use strict';

/** @import * as ts from 'typescript/sync' */
/** @import * as ast from 'typescript/ast' */

/**
 * @typedef {object} Property
 * @property {string} name
 * @property {ts.Symbol} symbol
 * @property {ts.Type} type
 * @property {boolean} isOptional
 * @property {boolean} isMethod
 *
 * @typedef {object} Parameter
 * @property {string} name
 * @property {ts.Type} type
 * @property {boolean} isOptional
 * @property {boolean} isRest
 */

/**
 * @template {object} K
 * @template V
 * @param {(key: K) => V} ask
 * @returns {(key: K) => V}
 */
function remembered(ask) {
  /** @type {Map<K, V>} */
  const answers = new Map();
  return (key) => {
    if (!answers.has(key)) answers.set(key, ask(key));
    return /** @type {V} */ (answers.get(key));
  };
}

class Checker {
  /**
   * @param {typeof import('typescript/sync')} typescript
   * @param {ts.API} server
   * @param {ts.Checker} api
   */
  constructor(typescript, server, api) {
    this.ts = typescript;
    this.server = server;
    this.api = api;
  }

  /** @type {Map<ts.Symbol, ts.Type>} */
  #types = new Map();
  /** @type {Set<ts.Type>} */
  #prefetched = new Set();

  /**
   * Asks in a few messages for what binding these functions will need, which TypeScript's objects keep.
   * @param {ts.Type[]} types
   */
  prefetch(types) {
    const fresh = types.filter(
      (type) => type.isObjectType() && !this.#prefetched.has(type) && this.#prefetched.add(type),
    );
    const signatures = this.server.batch(...fresh.map((type) => type.getCallSignatures.gen())).flat();
    this.server.batch(...signatures.flatMap((each) => [each.getReturnType.gen(), each.getTypeParameters.gen()]));
    this.#typesOf(this.server.batch(...signatures.map((each) => each.getParameters.gen())).flat());
  }

  /** @param {readonly ts.Symbol[]} symbols */
  #typesOf(symbols) {
    const unknown = symbols.filter((symbol) => !this.#types.has(symbol));
    if (unknown.length > 0) this.api.getTypeOfSymbol(unknown).forEach((type, at) => this.#types.set(unknown[at], type));
    return symbols.map((symbol) => /** @type {ts.Type} */ (this.#types.get(symbol)));
  }

  show = remembered((/** @type {ts.Type} */ type) => this.api.typeToString(type));

  baseConstraint = remembered((/** @type {ts.Type} */ type) => this.api.getBaseConstraintOfType(type));

  typeArguments = remembered((/** @type {ts.Type} */ type) =>
    type.isTypeReference() ? this.api.getTypeArguments(type) : [],
  );

  isReadonly = remembered((/** @type {ts.Symbol} */ symbol) => this.api.isReadonlySymbol(symbol));

  /** The public ones that have a name. */
  properties = remembered((/** @type {ts.Type} */ type) => {
    const { Optional, Method } = this.ts.SymbolFlags;
    const symbols = type.getProperties().filter((symbol) => !this.#isOfEveryFunction(symbol) && this.#isPublic(symbol));
    const types = this.#typesOf(symbols);
    return symbols.map((symbol, at) => ({
      name: symbol.name,
      symbol,
      type: types[at],
      isOptional: (symbol.flags & Optional) !== 0,
      isMethod: (symbol.flags & Method) !== 0,
    }));
  });

  /** @type {(signature: ts.Signature) => Parameter[]} */
  parameters = remembered((signature) => {
    const symbols = signature.getParameters();
    const types = this.#typesOf(symbols);
    return symbols.map((symbol, at) => {
      const node = /** @type {ast.ParameterDeclaration | undefined} */ (symbol.valueDeclaration?.resolve());
      const isInJavaScript = /\.[cm]?jsx?$/.test(symbol.valueDeclaration?.path ?? '');
      return {
        name: symbol.name,
        type: types[at],
        isOptional: node
          ? Boolean(node.questionToken ?? node.initializer) || (isInJavaScript && this.api.isOptionalParameter(node))
          : (symbol.checkFlags & this.ts.CheckFlags.OptionalParameter) !== 0,
        isRest: signature.hasRestParameter && at === symbols.length - 1,
      };
    });
  });

  /** The global of that name, as a value or as a type. */
  global(/** @type {string} */ name) {
    return this.api.resolveName(name, this.ts.SymbolFlags.Value | this.ts.SymbolFlags.Type);
  }

  isGlobal = remembered((/** @type {ts.Symbol} */ symbol) => this.global(symbol.name)?.id === symbol.id);

  /** What an import or an export stands for. */
  target(/** @type {ts.Symbol} */ symbol) {
    return symbol.flags & this.ts.SymbolFlags.Alias ? this.api.getAliasedSymbol(symbol) : symbol;
  }

  /** The name of a type that is declared globally, such as `Promise`. */
  globalName(/** @type {ts.Type} */ type) {
    const symbol = type.isTypeReference() || type.isClassOrInterface() ? type.getSymbol() : undefined;
    return symbol && this.isGlobal(symbol) ? symbol.name : undefined;
  }

  /** The name that a type was declared with, if it has one. */
  nameOf(/** @type {ts.Type} */ type) {
    const { Class, Interface, Enum } = this.ts.SymbolFlags;
    const [symbol, alias] = [type.getSymbol(), type.getAliasSymbol()];
    if (symbol && symbol.flags & (Class | Interface | Enum)) return this.declaredName(symbol);
    // `Partial<…>` and its kin say nothing of what the type is for.
    return alias && !(type.getAliasTypeArguments().length > 0 && this.isGlobal(alias)) ? alias.name : undefined;
  }

  /** That of a default export is the name in its declaration. */
  declaredName(/** @type {ts.Symbol} */ symbol) {
    if (symbol.name !== 'default') return symbol.name;
    const node = /** @type {{ name?: { text?: string } } | undefined} */ (symbol.declarations[0]?.resolve());
    return node?.name?.text;
  }

  /** @param {ast.Node | undefined} node */
  isHidden(node) {
    const { Private, Protected } = this.ts.ModifierFlags;
    return node !== undefined && 'modifierFlags' in node && (Number(node.modifierFlags) & (Private | Protected)) !== 0;
  }

  /** @param {ts.Symbol} symbol */
  #isOfEveryFunction(symbol) {
    const mayBe = /^(apply|call|bind|toString|length|arguments|caller|name)$/.test(symbol.name);
    return symbol.name === 'prototype' || (mayBe && symbol.getParent()?.name === 'Function');
  }

  /** @param {ts.Symbol} symbol */
  #isPublic(symbol) {
    return !/^(__@|__#|#)/.test(String(symbol.escapedName)) && !this.isHidden(symbol.valueDeclaration?.resolve());
  }
}

exports.Checker = Checker;
