// Sizes a generated program by its lines.

const LINES = 10_000;

/**
 * How many units make a program of the usual size.
 * @param {(units: number) => string} write
 */
export function usualUnits(write) {
  const [one, two] = [1, 2].map((units) => write(units).split('\n').length);
  return Math.ceil(LINES / (two - one));
}
