// Usage: node serve.js FOLDER PORT
import { serve } from './static-server.js';

const [root = 'dist', port = '8080'] = process.argv.slice(2);
try {
  const { url } = await serve(root, { port: Number(port) });
  console.log(`The playground is at ${url} (Ctrl-C ends it).`);
} catch (error) {
  console.error(`error: cannot serve on port ${port}: ${error instanceof Error ? error.message : error}`);
  console.error('Choose another, as in: scripts/serve 8081');
  process.exit(1);
}
