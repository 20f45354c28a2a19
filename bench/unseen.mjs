// Makes a program new each time, so that no cache can answer for it.

const KEYWORDS = { keli: '', khepri: 'var ', javascript: 'var ', typescript: 'export const ', rescript: 'let ' };

let revision = 0;

/**
 * The program behind a declaration that no earlier call has had.
 * @param {string} source
 * @param {keyof typeof KEYWORDS} language
 */
export function unseen(source, language) {
  revision++;
  const end = language === 'keli' || language === 'rescript' ? '' : ';';
  // Joining gives a flat string; a concatenation would be flattened later, on the compiler's time.
  return [`${KEYWORDS[language]}revision${revision} = ${revision}${end}`, source].join('\n');
}
