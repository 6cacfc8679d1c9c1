// Long work can be limited, aborted and overlapped, and leaves nothing behind.
import assert from 'node:assert/strict';
import { getEventListeners } from 'node:events';
import { test } from 'node:test';
import { ENDLESS, open, runInNode, write } from './installed.js';

/** A promise of its end, for each worker that was started. */
const exits = [];
process.on('worker', (worker) => exits.push(new Promise((resolve) => worker.once('exit', resolve))));

const net = await open(ENDLESS);
const runForEver = (options) => net.check({ algorithm: 'backward', ...options });
const assertWorks = async () => assert.equal((await net.check({ target: '2 a' })).verdict, 'safe');

/** Runs a program with `net` in a Node of its own. */
const runAlone = (code, ...flags) =>
  runInNode(...flags, write('alone.js', `import { open } from 'petricover'; const net = await open(${JSON.stringify(ENDLESS)}); ${code}`));

test('one worker serves calls that follow each other, also after a refusal', async () => {
  await assert.rejects(open('->->'), { kind: 'syntax' });
  await assertWorks();
  for await (const { pruned } of net.trace({ target: '2 a' })) assert.equal(pruned.length, 1);
  await (await open('a -> b')).graph();
  await assertWorks();
  assert.equal(exits.length, 1);
});

test('leaving a loop over a search ends its worker', async () => {
  const search = net.trace({ prune: 'none' });
  for await (const { removed } of search) if (removed.length > 0) break;
  await assertWorks();
  assert.equal(await exits[0], 1);
  assert.equal(search.answer, undefined);
  assert.deepEqual(await search.next(), { done: true, value: undefined });
});

test('a limit gives "unknown", with its reason', async () => {
  assert.deepEqual(await runForEver({ timeout: 0.05 }), { verdict: 'unknown', reason: 'the time limit was reached' });
  const graph = await (await open('a -> b\ninit: a = 4000000000')).graph({ memory: 1 });
  assert.deepEqual([graph.reason, graph.nodes.length], ['the memory budget was reached', 1000]);
  assert.ok(graph.counts.nodes > 1000);
});

test('other calls end during a long one, and an abort then rejects it with its reason', async () => {
  const [controller, reason] = [new AbortController(), new Error('enough')];
  const long = runForEver({ signal: controller.signal });
  await assertWorks();
  controller.abort(reason);
  await assert.rejects(long, (error) => error === reason);
  await assert.rejects(open('a -> b', { signal: controller.signal }), (error) => error === reason);
  await assertWorks();
});

test('an abort ends a search that is paused, and spares a call that is over', async () => {
  const controller = new AbortController();
  await net.invariants({ signal: controller.signal });
  assert.deepEqual(getEventListeners(controller.signal, 'abort'), []);
  const search = net.trace({ prune: 'none', signal: controller.signal });
  await search.next();
  controller.abort();
  await assert.rejects(search.next(), { name: 'AbortError' });
  await assertWorks();
});

test('one signal aborts calls at work and calls that wait their turn', async () => {
  const controller = new AbortController();
  const calls = Array.from({ length: 300 }, () => runForEver({ signal: controller.signal }).catch((reason) => reason));
  await new Promise(setImmediate);
  assert.equal(getEventListeners(controller.signal, 'abort').length, 1);
  controller.abort('enough');
  assert.deepEqual(new Set(await Promise.all(calls)), new Set(['enough']));
  await assertWorks();
});

test('many calls at once share a few workers, and each gets its own answer', async () => {
  const [before, counts] = [exits.length, Array.from({ length: 300 }, (_, index) => index + 1)];
  const bound = async (count) => (await (await open(`a -> b\ninit: a = ${count}`)).bound('b')).bound;
  assert.deepEqual(await Promise.all(counts.map(bound)), counts);
  assert.ok(exits.length - before <= Math.max(4, globalThis.navigator?.hardwareConcurrency ?? 0));
});

test('paused searches hold up no call, and do not keep Node alive', () => {
  const printed = runAlone(`
    const searches = Array.from({ length: 6 }, () => net.trace({ prune: 'none' }));
    await Promise.all(searches.map((search) => search.next()));
    console.log((await net.bound('a')).bound, (await searches[0].next()).value.added[0].b);`);
  assert.deepEqual(printed, ['1 3999999999']);
});

test('running out of memory is a rejection, and the next call works', () => {
  const printed = runAlone(
    `const large = await open('a -> b\\ninit: a = 4000000000');
    console.log(await large.graph().catch((error) => error.kind));
    console.log((await large.graph({ maxNodes: 3 })).nodes.length);`,
    '--wasm-max-mem-pages=256',
  );
  assert.deepEqual(printed, ['crash', '3']);
});

test('an answer does not depend on what was asked before', async () => {
  const text = 'one: a -> b\ntwo: a -> c\nthree: c -> b + d\ninit: a = 3';
  const [fresh, used] = [await (await open(text)).check({ target: 'b' }), await open(text)];
  await used.check({ target: '3 d' });
  assert.deepEqual(await used.check({ target: 'b' }), fresh);
});
