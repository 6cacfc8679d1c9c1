// How the scripts get Trunk and wasm-bindgen, from releases that are served on this machine.
import assert from 'node:assert/strict';
import { execFile, execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { appendFileSync, existsSync, mkdirSync, mkdtempSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { test } from 'node:test';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { serve } from '../../scripts/lib/static-server.js';

const TOOLS = fileURLToPath(new URL('../../scripts/lib/tools.sh', import.meta.url));
const VERSION = '9.8.7';

/** @typedef {{ system: string, processor: string, trunk: string, bindgen: string }} Machine */
/** @typedef {{ binary: string, archive: string, member: string, suffix: string, afterSum: string }} Release */

/** @type {Machine} */
const LINUX = { system: 'Linux', processor: 'x86_64', trunk: 'x86_64-unknown-linux-gnu', bindgen: 'x86_64-unknown-linux-musl' };
/** @type {Machine} */
const MAC = { system: 'Darwin', processor: 'arm64', trunk: 'aarch64-apple-darwin', bindgen: 'aarch64-apple-darwin' };

/** The files as the two projects publish them. @param {Machine} machine @returns {Release[]} */
function releasesFor({ trunk, bindgen }) {
  const folder = `wasm-bindgen-${VERSION}-${bindgen}`;
  return [
    {
      binary: 'trunk',
      archive: `trunk-rs/trunk/releases/download/v${VERSION}/trunk-${trunk}.tar.gz`,
      member: 'trunk',
      suffix: '.sha256',
      afterSum: '\n',
    },
    {
      binary: 'wasm-bindgen',
      archive: `wasm-bindgen/wasm-bindgen/releases/download/${VERSION}/${folder}.tar.gz`,
      member: `${folder}/wasm-bindgen`,
      suffix: '.sha256sum',
      afterSum: `  gh-release/${folder}.tar.gz\n`,
    },
  ];
}

/** @param {string} path @param {string} body */
function writeProgram(path, body) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
}

/**
 * A machine with an old version of the tool and a cargo that only takes notes, and a server with the release.
 * @param {import('node:test').TestContext} context @param {Machine} machine @param {Release} release
 */
async function setUp(context, machine, release, program = `echo ${release.binary} ${VERSION}`) {
  const root = mkdtempSync(join(tmpdir(), 'petricover tools '));
  context.after(() => rmSync(root, { recursive: true }));
  const at = (/** @type {string[]} */ ...path) => join(root, ...path);
  writeProgram(at('bin', release.binary), `echo ${release.binary} 0.0.1`);
  writeProgram(at('bin/cargo'), 'echo "$@" >"$HOME/built"');
  writeProgram(at('bin/rustc'), 'echo "$HOME/sysroot"');
  writeProgram(at('bin/uname'), `if [ "$1" = -s ]; then echo ${machine.system}; else echo ${machine.processor}; fi`);
  const wasmTarget = at('sysroot/lib/rustlib/wasm32-unknown-unknown');
  mkdirSync(wasmTarget, { recursive: true });
  mkdirSync(at('cache'));

  const archive = at('site', release.archive);
  const checksum = archive + release.suffix;
  writeProgram(at('packed', release.member), `touch "$HOME/ran"; ${program}`);
  mkdirSync(dirname(archive), { recursive: true });
  execFileSync('tar', ['-czf', archive, '-C', at('packed'), release.member]);
  writeFileSync(checksum, createHash('sha256').update(readFileSync(archive)).digest('hex') + release.afterSum);
  const server = await serve(at('site'));
  context.after(server.close);

  async function install(releases = server.url.slice(0, -1)) {
    const env = { HOME: root, PATH: `${at('bin')}:/usr/bin:/bin`, PETRICOVER_CACHE: at('cache'), PETRICOVER_RELEASES: releases };
    const script = 'set -euo pipefail; . "$1"; ensure_tool some-crate "$2" "$3"; "$2" --version';
    const { stdout, stderr } = await promisify(execFile)('bash', ['-c', script, 'test', TOOLS, release.binary, VERSION], { env });
    assert.deepEqual(readdirSync(at('cache')).filter((name) => name !== 'tools'), []);
    const built = existsSync(at('built')) ? readFileSync(at('built'), 'utf8') : '';
    return { onPath: stdout.trim().split(' ')[1], said: stderr, built, ran: existsSync(at('ran')) };
  }
  return { archive, checksum, wasmTarget, install, micromamba: at('bin/micromamba') };
}

/** @param {{ onPath?: string, built: string }} outcome */
function assertLeftToCargo({ onPath, built }) {
  assert.equal(onPath, '0.0.1');
  assert.ok(built.startsWith(`install some-crate --version ${VERSION} `), built);
}

for (const machine of [LINUX, MAC]) {
  for (const release of releasesFor(machine)) {
    test(`${release.binary} is downloaded once on ${machine.system}, and not built`, async (context) => {
      const { install } = await setUp(context, machine, release);
      const { onPath, built } = await install();
      assert.deepEqual({ onPath, built }, { onPath: VERSION, built: '' });
      assert.equal((await install()).said, '');
    });
  }
}

/** @type {[string, (site: Awaited<ReturnType<typeof setUp>>) => void, RegExp][]} */
const FAULTS = [
  ['the archive differs from its checksum', ({ archive }) => appendFileSync(archive, '\0'), /does not match its published checksum/],
  ['the checksum is empty', ({ checksum }) => writeFileSync(checksum, ''), /checksum is empty/],
  ['the checksum is missing', ({ checksum }) => rmSync(checksum), /its checksum could not be downloaded/],
  ['the archive is missing', ({ archive }) => rmSync(archive), /it could not be downloaded/],
  ['rustup has no wasm target', ({ wasmTarget }) => rmSync(wasmTarget, { recursive: true }), /^==> Building/],
];

for (const release of releasesFor(LINUX)) {
  for (const [fault, cause, message] of FAULTS) {
    test(`${release.binary} is built, and its release never run, if ${fault}`, async (context) => {
      const site = await setUp(context, LINUX, release);
      cause(site);
      const outcome = await site.install();
      assertLeftToCargo(outcome);
      assert.match(outcome.said, message);
      assert.equal(outcome.ran, false);
    });
  }

  test(`${release.binary} is built if its release does not run`, async (context) => {
    const outcome = await (await setUp(context, LINUX, release, 'exit 1')).install();
    assertLeftToCargo(outcome);
    assert.match(outcome.said, /does not run here/);
  });

  test(`${release.binary} is built on a processor without a release`, async (context) => {
    const outcome = await (await setUp(context, { ...LINUX, processor: 's390x' }, release)).install();
    assertLeftToCargo(outcome);
    assert.match(outcome.said, /none for this machine/);
  });
}

for (const [packaged, expected] of [[VERSION, VERSION], ['1.2.3', '0.0.1']]) {
  test(`conda-forge's trunk ${packaged} is used only if it is the wanted version`, async (context) => {
    const { install, micromamba } = await setUp(context, LINUX, releasesFor(LINUX)[0]);
    writeProgram(micromamba, `mkdir -p "$5/bin"; printf '#!/bin/sh\\necho trunk ${packaged}' >"$5/bin/trunk"; chmod +x "$5/bin/trunk"`);
    const { onPath, built } = await install('none');
    assert.deepEqual({ onPath, isBuilt: built !== '' }, { onPath: expected, isBuilt: packaged !== VERSION });
  });
}
