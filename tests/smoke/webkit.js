// WebKit, standing in for Safari: WebKitGTK's WebDriver server on a virtual screen.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { until } from './until.js';

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function startWebKit(miniBrowser) {
  const port = await freePort();
  // A process group of its own, so that the screen and the browser end with the server.
  const server = spawn('xvfb-run', ['-a', '-s', '-screen 0 1400x900x24', 'WebKitWebDriver', `--port=${port}`], {
    detached: true,
    stdio: 'ignore',
  });
  const stop = () => server.exitCode === null && process.kill(-server.pid);

  async function send(method, path, body) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error} ${value.message}`);
    return value;
  }

  try {
    await until('the WebDriver server', () => send('GET', '/status'));
    const alwaysMatch = { 'webkitgtk:browserOptions': { binary: miniBrowser, args: ['--automation', '--geometry=1280x800'] } };
    const session = `/session/${(await send('POST', '/session', { capabilities: { alwaysMatch } })).sessionId}`;
    return {
      open: (url) => send('POST', `${session}/url`, { url }),
      evaluate: (expression) => send('POST', `${session}/execute/sync`, { script: `return ${expression}`, args: [] }),
      async click(xpath) {
        const [element] = Object.values(await send('POST', `${session}/element`, { using: 'xpath', value: xpath }));
        await send('POST', `${session}/element/${element}/click`, {});
      },
      close: () => send('DELETE', session).finally(stop),
    };
  } catch (error) {
    stop();
    throw error;
  }
}
