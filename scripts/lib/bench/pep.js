// Writes a 1-safe net in the low-level format of PEP, which most unfolders read.
import { PETRICOVER, run } from './process.js';

/**
 * Places and transitions keep their order, since a prefix depends on it. The format has no weights,
 * but in a 1-safe net a transition with a weight above 1 never fires, so it is left out.
 * @param {string} file
 */
export async function asPep(file) {
  // What Petricover writes is regular enough for patterns.
  const { out } = await run([PETRICOVER, 'convert', file, '--to', 'pnml'], 60);
  const arcs = [...out.matchAll(/<arc [^>]*source="([^"]+)" target="([^"]+)"><inscription><text>(\d+)/g)].map(
    ([, source = '', target = '', weight]) => ({ source, target, isHeavy: weight !== '1' }),
  );
  const besideHeavyArc = new Set(arcs.filter(({ isHeavy }) => isHeavy).flatMap(({ source, target }) => [source, target]));
  const places = [...out.matchAll(/<place id="([^"]+)">(.*?)<\/place>/gs)].map(([, id = '', body = '']) => ({
    id,
    isMarked: /<initialMarking><text>1</.test(body),
  }));
  const transitions = [...out.matchAll(/<transition id="([^"]+)"/g)].map(([, id = '']) => id).filter((id) => !besideHeavyArc.has(id));
  if (places.length === 0 || arcs.length === 0) throw new Error(`${file} could not be converted`);
  const placeNumbers = new Map(places.map(({ id }, index) => [id, index + 1]));
  const transitionNumbers = new Map(transitions.map((id, index) => [id, index + 1]));
  const outputs = arcs.filter(({ source }) => transitionNumbers.has(source));
  const inputs = arcs.filter(({ target }) => transitionNumbers.has(target));
  return [
    ['PEP', 'PTNet', 'FORMAT_N'],
    ['PL', ...places.map(({ id, isMarked }) => `"${id}"0@0${isMarked ? 'M1' : ''}`)],
    ['TR', ...transitions.map((id) => `"${id}"0@0`)],
    ['TP', ...outputs.map(({ source, target }) => `${transitionNumbers.get(source)}<${placeNumbers.get(target)}`)],
    ['PT', ...inputs.map(({ source, target }) => `${placeNumbers.get(source)}>${transitionNumbers.get(target)}`), ''],
  ]
    .flat()
    .join('\n');
}
