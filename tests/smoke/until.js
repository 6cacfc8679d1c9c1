import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MS = 30_000;
const POLL_MS = 100;

/** Tries until `attempt` no longer throws. */
export async function until(what, attempt) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(POLL_MS)) {
    try {
      return await attempt();
    } catch (cause) {
      if (Date.now() > deadline) throw new Error(`gave up waiting for ${what}: ${cause.message}`, { cause });
    }
  }
}
