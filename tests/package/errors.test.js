// Bad input and bad arguments reject with a kind, a cause and a place.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PetricoverError, open } from './installed.js';

const net = await open('split: a -> 2 b\ninit: a');

test('a fault in a text has its kind, line and column', async () => {
  const error = await open('a -> b\nb -> -> c').catch((it) => it);
  assert.ok(error instanceof PetricoverError && error instanceof Error);
  assert.deepEqual({ ...error }, { name: 'PetricoverError', kind: 'syntax', line: 2, column: 6 });
  await assert.rejects(net.check({ target: 'a + bb' }), { kind: 'unknown-name', line: 1, column: 5, message: /^in the target/ });
  await assert.rejects(open('a -> b', { init: 'c' }), { kind: 'unknown-name', line: 1, column: 1, message: /^in the start/ });
  await assert.rejects(open('a -> b', { parameters: { N: 1 } }), { kind: 'unknown-name', message: /no parameter/ });
  await assert.rejects(net.bound('c'), { kind: 'unknown-name' });
});

test('a question that cannot be put is refused', async () => {
  await assert.rejects(net.check(), { kind: 'no-target', line: undefined });
  await assert.rejects(net.trace({ target: 'deadlock' }).next(), { kind: 'unsupported', message: /upward-closed/ });
  await assert.rejects(net.check({ target: 'deadlock', algorithm: 'qcover' }), { kind: 'unsupported' });
});

test('a certificate that proves nothing is refused', async () => {
  const { certificate } = await net.check({ target: '2 b', certificate: true });
  await assert.rejects(net.verify(certificate, { target: '3 b' }), { kind: 'invalid-certificate' });
  await assert.rejects(net.verify('{}', { target: '2 b' }), { kind: 'malformed-certificate' });
});

test('a wrong argument is named, with what it must be', async () => {
  for (const [call, message] of [
    [() => open(), /text of a net must be a string/],
    [() => open(new Uint8Array(3)), /text of a net must be a string/],
    [() => open('a -> b', { target: 'b' }), /open has no option target; it takes init/],
    [() => open('a -> b', { parameters: { N: 1.5 } }), /parameters must be an object of whole numbers/],
    [() => open('a -> b', { parameters: new Map([['N', 1]]) }), /parameters must be/],
    [() => net.check('2 b'), /options of check must be a plain object/],
    [() => net.check(null), /options of check must be/],
    [() => net.check({ timeOut: 5 }), /check has no option timeOut/],
    [() => net.check({ timeout: -1 }), /timeout must be a number of seconds/],
    [() => net.check({ timeout: NaN }), /timeout must be/],
    [() => net.check({ target: 'b', timeout: 1e300 }), /timeout is too long/],
    [() => net.check({ target: 2 }), /target must be a string/],
    [() => net.check({ algorithm: 'best' }), /algorithm must be one of auto/],
    [() => net.check({ signal: new AbortController() }), /signal must be an AbortSignal/],
    [() => net.trace({ maxIterations: -1 }).next(), /maxIterations must be a whole number from 0/],
    [() => net.graph({ maxNodes: 0 }), /maxNodes must be a whole number from 1/],
    [() => net.bound([]), /places must be a name/],
    [() => net.verify(undefined), /certificate must be a string/],
    [() => net.convert('tts'), /format must be one of petri/],
  ]) {
    await assert.rejects(call(), { kind: 'usage', message });
  }
});

test('an option that is undefined is absent', async () => {
  assert.equal((await net.check({ target: 'b', timeout: undefined, signal: undefined })).verdict, 'unsafe');
});
