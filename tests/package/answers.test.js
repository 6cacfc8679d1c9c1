// The package answers as the command line does.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { PETRICOVER, folder, inProject, open, write } from './installed.js';

const BAD_INPUT = 2;
const GALLERY = inProject('www/gallery');
const PROOF = join(folder, 'proof.json');

const cli = (...args) => spawnSync(PETRICOVER, args, { encoding: 'utf8', maxBuffer: Infinity });
const json = (...args) => JSON.parse(cli(...args, '--json').stdout);
const openFile = (file, options) => open(readFileSync(file, 'utf8'), options);

async function whole(search) {
  const iterations = [];
  for await (const iteration of search) iterations.push(iteration);
  return { iterations, ...search.answer };
}

/** Both give the same result, or both refuse for the same cause. */
async function assertSame(call, args, { read = JSON.parse } = {}) {
  const { status, stdout, stderr } = cli(...args);
  if (status !== BAD_INPUT) return assert.deepEqual(await call(), read(stdout), args.join(' '));
  await assert.rejects(call, (error) => stderr.includes(error.message.split(';')[0]), args.join(' '));
}

const names = readdirSync(GALLERY).filter((name) => name.endsWith('.petri'));
assert.ok(names.length > 0);

for (const name of names) {
  test(`every answer about ${name} is the command line's`, async () => {
    const file = join(GALLERY, name);
    const net = await openFile(file);
    const same = (call, command, ...flags) => assertSame(call, [command, file, ...flags, '--json']);
    const places = Object.keys(json('info', file).initial);
    // The command line answers a file's claims along with its target.
    const claimed = /^claim /m.test(readFileSync(file, 'utf8')) ? await net.claims() : {};
    await same(async () => ({ ...(await net.check()), ...claimed }), 'check');
    await same(() => net.check({ target: 'deadlock' }), 'check', '--target', 'deadlock');
    await same(() => whole(net.trace({ maxIterations: 30 })), 'trace', '--max-iterations', '30');
    await same(() => net.graph({ maxNodes: 2000 }), 'graph', '--max-nodes', '2000');
    await same(() => net.properties(), 'properties');
    await same(() => net.invariants(), 'invariants');
    await same(() => net.bound(places), 'bound', ...places);
    await assertSame(async () => (await net.convert('pnml')).text, ['convert', file, '--to', 'pnml'], { read: String });

    const { verdict, certificate } = await net.check({ certificate: true });
    assert.equal(cli('verify', file, write('own.json', certificate)).stdout, `Valid: the certificate proves that the net is ${verdict}.\n`);
    cli('check', file, '--certificate', PROOF);
    const failed = claimed.claims?.find((claim) => claim.holds === false);
    const proved = await net.verify(readFileSync(PROOF, 'utf8'));
    assert.deepEqual([proved.verdict, proved.claim], failed ? [undefined, failed.name] : [verdict, undefined]);
  });
}

test('options mean what the flags do', async () => {
  const [ferry, ring] = [join(GALLERY, 'ferry.petri'), join(GALLERY, 'ring.petri')];
  const net = await openFile(ferry);
  for (const algorithm of ['auto', 'qcover', 'backward', 'forward']) {
    assert.deepEqual(await net.check({ algorithm }), json('check', ferry, '--algorithm', algorithm));
  }
  for (const prune of ['none', 'inequation', 'traps', 'continuous']) {
    assert.deepEqual(await whole(net.trace({ prune, maxIterations: 2 })), json('trace', ferry, '--prune', prune, '--max-iterations', '2'));
  }
  assert.deepEqual(await net.graph({ counts: true, maxNodes: 3 }), json('graph', ferry, '--counts', '--max-nodes', '3'));
  assert.deepEqual(await (await openFile(ferry, { init: '9 east' })).graph(), json('graph', ferry, '--init', '9 east'));
  assert.deepEqual(await (await openFile(ring, { parameters: { N: 6 } })).graph(), json('graph', ring, '--set', 'N=6'));
});

test('each format is written and read as on the command line', async () => {
  const file = join(GALLERY, 'ferry.petri');
  const net = await openFile(file);
  for (const format of ['petri', 'pnml', 'spec', 'net', 'lola', 'dot', 'tikz']) {
    const { text } = await net.convert(format, { target: '3 east' });
    assert.equal(text, cli('convert', file, '--to', format, '--target', '3 east').stdout);
    if (format === 'dot' || format === 'tikz') continue;
    assert.deepEqual(await (await open(text)).graph(), json('graph', write('converted', text)));
  }
});

test('`net` picks one net of a PNML file', async () => {
  const holding = (id, tokens) => `<net id="${id}"><place id="p"><initialMarking><text>${tokens}</text></initialMarking></place></net>`;
  const net = await open(`<pnml>${holding('first', 1)}${holding('second', 7)}</pnml>`, { net: 'second' });
  assert.equal((await net.bound('p')).bound, 7);
});

test("warnings are the command line's, with their places", async () => {
  const file = write('typo.petri', 't: ready -> busy\nu: raedy -> busy\ninit: ready\ntarget: 2 busy');
  const net = await openFile(file);
  assert.match((await net.check()).warnings[0], /^line \d+, column \d+: /);
  assert.deepEqual(await net.check(), json('check', file));
  assert.deepEqual(await net.graph(), json('graph', file));
  assert.deepEqual(await whole(net.trace()), json('trace', file));
});

test('a proof that a place is unbounded passes here and on the command line', async () => {
  const file = join(GALLERY, 'printer.petri');
  const net = await openFile(file);
  const { certificate } = await net.bound('queue', { certificate: true });
  assert.deepEqual(await net.verify(certificate), { unbounded: ['queue'] });
  assert.equal(cli('verify', file, write('pump.json', certificate)).status, 0);
});

test('the processes and the chart of a run are those of the command line', async () => {
  const file = join(GALLERY, 'two-locks.petri');
  const net = await openFile(file);
  assert.deepEqual((await net.processes()).processes, json('info', file).processes);
  for (const chart of ['svg', 'tikz', 'markdown']) {
    assert.equal((await net.check({ chart })).chart, cli('check', file, '--to', chart).stdout);
  }
});

test('a prefix and its pictures are those of the command line', async () => {
  const file = join(GALLERY, 'peterson.petri');
  const net = await openFile(file);
  assert.deepEqual(await net.prefix(), json('prefix', file));
  assert.deepEqual(await net.prefix({ order: 'mcmillan', counts: true }), json('prefix', file, '--order', 'mcmillan', '--counts'));
  assert.deepEqual(await net.prefix({ maxEvents: 3 }), json('prefix', file, '--max-events', '3'));
  for (const picture of ['svg', 'tikz', 'dot']) {
    assert.equal((await net.prefix({ picture })).picture, cli('prefix', file, '--to', picture).stdout);
  }
  await assert.rejects((await open('t: a -> b reset c\ninit: a')).prefix(), { kind: 'unsupported', message: /reset arc on c/ });
});

test('claims are answered as on the command line, and a lasso is verified', async () => {
  const file = inProject('tests/stored/claims-v1.petri');
  const net = await openFile(file);
  const { claims } = await net.claims();
  assert.deepEqual(claims, json('check', file).claims);
  const { name } = claims.find((claim) => claim.holds === false);
  const [{ certificate }] = (await net.claims({ claim: name, certificate: true })).claims;
  assert.deepEqual(await net.verify(certificate, { claim: name }), { claim: name, holds: false });
});
