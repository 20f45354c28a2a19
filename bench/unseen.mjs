// Makes a program new each time, so that no cache can answer for it.

let revision = 0;

/**
 * The program behind a declaration that no earlier call has had.
 * @param {string} source
 * @param {'keli' | 'typescript' | 'rescript'} language
 */
export function unseen(source, language) {
  revision++;
  const declaration = `revision${revision} = ${revision}`;
  const first = { keli: declaration, typescript: `export const ${declaration};`, rescript: `let ${declaration}` };
  // Joining gives a flat string; a concatenation would be flattened later, on the compiler's time.
  return [first[language], source].join('\n');
}
