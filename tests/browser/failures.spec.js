import { cpSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { serve } from '../../scripts/lib/static-server.js';
import { expect, inProject, test } from './fixtures.js';

/**
 * Runs in a worker. The float solver reads the clock, and this clock then executes `unreachable`,
 * as a panic does, whenever the module is inside a call that it made to itself through JavaScript.
 */
function trapInSolver() {
  const bytes = [0, 97, 115, 109, 1, 0, 0, 0, 1, 4, 1, 96, 0, 0, 3, 2, 1, 0, 7, 5, 1, 1, 102, 0, 0, 10, 5, 1, 3, 0, 0, 11];
  const trap = new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(bytes))).exports.f;
  const now = performance.now.bind(performance);
  let depth = 0;
  Function.prototype.call = function (receiver, ...rest) {
    const step = receiver === undefined && rest.length === 0 ? 1 : 0;
    depth += step;
    try {
      return Reflect.apply(this, receiver, rest);
    } finally {
      depth -= step;
    }
  };
  performance.now = () => {
    if (depth === 0) return now();
    console.info('trapped');
    return trap();
  };
}

test('the exact simplex takes over each time that the float solver traps', async ({ open, page }, info) => {
  const folder = info.outputPath('site');
  cpSync(inProject('dist'), folder, { recursive: true });
  const worker = join(folder, readdirSync(folder).find((file) => file.startsWith('worker-')));
  writeFileSync(worker, `(${trapInSolver})();\n${readFileSync(worker, 'utf8')}`);
  const server = await serve(folder);
  let traps = 0;
  page.on('console', (message) => (traps += Number(message.text() === 'trapped')));
  const app = await open(server.url);
  await app.stepTo(2);
  await app.page.locator('.chip.newest.pruned').last().click();
  await expect(app.why).toContainText('starts at 1 and never grows');
  await app.press('Run');
  await expect(app.status).toHaveText(/\(safe\)/);
  expect(traps).toBeGreaterThan(1);
  server.close();
});
