// Refuses wrong arguments before any work starts. A misspelt option must not pass for an absent one.
import { PetricoverError } from './error.js';

/** @typedef {{ expected: string, accepts: (value: any) => boolean }} Rule */

/** The wasm counts in 32 bits. */
const MOST_COUNTED = 2 ** 32 - 1;

/** @type {Rule} */
export const TEXT = { expected: 'a string', accepts: (value) => typeof value === 'string' };

/** @type {Rule} */
export const NAMES = {
  expected: 'a name, or a list of one or more',
  accepts: (value) => TEXT.accepts(value) || (Array.isArray(value) && value.length > 0 && [...value].every(TEXT.accepts)),
};

/** @type {Rule} */
const FLAG = { expected: 'true or false', accepts: (value) => typeof value === 'boolean' };

/** @type {Rule} */
const RECORD = { expected: 'a plain object', accepts: (value) => Object.prototype.toString.call(value) === '[object Object]' };

/** @param {number} least @returns {Rule} */
function count(least) {
  return {
    expected: `a whole number from ${least} to ${MOST_COUNTED}`,
    accepts: (value) => Number.isInteger(value) && value >= least && value <= MOST_COUNTED,
  };
}

/** @param {string[]} names @returns {Rule} */
function oneOf(...names) {
  return { expected: `one of ${names.join(', ')}`, accepts: (value) => names.includes(value) };
}

/** @satisfies {Record<string, Rule>} */
const RULES = {
  algorithm: oneOf('auto', 'qcover', 'backward', 'forward'),
  certificate: FLAG,
  chart: oneOf('svg', 'tikz', 'markdown'),
  claim: TEXT,
  counts: FLAG,
  init: TEXT,
  maxEvents: count(0),
  maxIterations: count(0),
  maxNodes: count(1),
  memory: count(1),
  net: TEXT,
  order: oneOf('erv', 'mcmillan'),
  parameters: {
    expected: 'an object of whole numbers, such as { N: 8 }',
    accepts: (value) => RECORD.accepts(value) && Object.values(value).every(Number.isSafeInteger),
  },
  picture: oneOf('svg', 'tikz', 'dot'),
  prune: oneOf('none', 'inequation', 'traps', 'continuous'),
  sharing: FLAG,
  signal: {
    expected: 'an AbortSignal',
    // A signal of another frame is no instance of this frame's class.
    accepts: (value) => typeof value?.throwIfAborted === 'function',
  },
  target: TEXT,
  timeout: { expected: 'a number of seconds, from 0 up', accepts: (value) => Number.isFinite(value) && value >= 0 },
};

/** @satisfies {Record<string, (keyof typeof RULES)[]>} */
const OPTIONS = {
  open: ['init', 'parameters', 'net', 'signal'],
  check: ['target', 'algorithm', 'sharing', 'certificate', 'chart', 'timeout', 'memory', 'signal'],
  trace: ['target', 'prune', 'sharing', 'maxIterations', 'timeout', 'memory', 'signal'],
  claims: ['claim', 'certificate', 'timeout', 'memory', 'signal'],
  graph: ['maxNodes', 'counts', 'timeout', 'memory', 'signal'],
  prefix: ['order', 'maxEvents', 'counts', 'picture', 'timeout', 'memory', 'signal'],
  properties: ['timeout', 'memory', 'signal'],
  invariants: ['timeout', 'memory', 'signal'],
  processes: ['signal'],
  bound: ['certificate', 'timeout', 'memory', 'signal'],
  verify: ['target', 'claim', 'signal'],
  convert: ['target', 'signal'],
};

/** @typedef {keyof typeof OPTIONS} Command */

/** @param {string} name @param {unknown} value @param {Rule} rule */
export function demand(name, value, { expected, accepts }) {
  if (!accepts(value)) throw new PetricoverError({ kind: 'usage', message: `${name} must be ${expected}` });
}

/**
 * A checked copy of the options of `command`. One that is `undefined` counts as absent.
 * @param {Command} command @param {object} [options] @returns {Record<string, any>}
 */
export function readOptions(command, options = {}) {
  demand(`the options of ${command}`, options, RECORD);
  const known = OPTIONS[command];
  for (const [key, value] of Object.entries(options)) {
    const name = known.find((it) => it === key);
    if (!name) throw new PetricoverError({ kind: 'usage', message: `${command} has no option ${key}; it takes ${known.join(', ')}` });
    if (value !== undefined) demand(name, value, RULES[name]);
  }
  return { ...options };
}
