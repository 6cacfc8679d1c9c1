// The package's interface, as ../index.d.ts describes it. A net is only its text and how to read it,
// so any worker can answer for it, and ending a worker loses nothing.
import { NAMES, TEXT, demand, readOptions } from './options.js';
import { replies, reply } from './pool.js';

export { PetricoverError } from './error.js';

/** @import * as api from '../index.js' */
/** @import { Command } from './options.js' */
/** @import { Reply, Source } from './worker.js' */

let opened = 0;

/** @type {typeof api.open} */
export async function open(text, options) {
  demand('the text of a net', text, TEXT);
  const { signal, parameters = {}, init, net } = readOptions('open', options);
  const source = { id: ++opened, text, init, net, parameters: Object.entries(parameters) };
  await reply({ command: 'open', source, request: {} }, signal);
  return netOf(source);
}

/** @param {Source} source @returns {api.Net} */
function netOf(source) {
  /** @param {Command} command @param {object | undefined} options @param {object} [operands] */
  async function ask(command, options, operands) {
    const { signal, ...request } = readOptions(command, options);
    return resultOf(await reply({ command, source, request: { ...request, ...operands } }, signal));
  }

  return {
    check: (options) => ask('check', options),
    claims: (options) => ask('claims', options),
    trace: (options) => trace(source, options),
    graph: (options) => ask('graph', options),
    prefix: (options) => ask('prefix', options),
    properties: (options) => ask('properties', options),
    invariants: (options) => ask('invariants', options),
    processes: (options) => ask('processes', options),
    async bound(places, options) {
      demand('the places', places, NAMES);
      return ask('bound', options, { places: [places].flat() });
    },
    async verify(certificate, options) {
      demand('the certificate', certificate, TEXT);
      return ask('verify', options, { proof: certificate });
    },
    async convert(format, options) {
      demand('the format', format, TEXT);
      return ask('convert', options, { format });
    },
  };
}

/** @param {Source} source @param {api.TraceOptions} [options] @returns {api.Trace} */
function trace(source, options) {
  async function* iterations() {
    const { signal, ...request } = readOptions('trace', options);
    for await (const next of replies({ command: 'trace', source, request }, signal)) {
      if (next.is_iteration) yield resultOf(next);
      else search.answer = resultOf(next);
    }
  }
  const search = Object.assign(iterations(), { answer: undefined });
  return search;
}

/** @param {Reply} reply @returns {any} */
function resultOf({ json, warnings, certificate, chart, picture }) {
  const result = JSON.parse(json);
  if (warnings.length > 0) result.warnings = warnings;
  if (certificate !== undefined) result.certificate = certificate;
  if (chart !== undefined) result.chart = chart;
  if (picture !== undefined) result.picture = picture;
  return result;
}
