// One listener for each signal, however many calls share it: Node warns of a leak at the eleventh.

/** @type {WeakMap<AbortSignal, Set<() => void>>} */
const watchers = new WeakMap();

/**
 * Calls `react` if `signal` aborts before the returned function is called.
 * @param {AbortSignal | undefined} signal @param {() => void} react @returns {() => void}
 */
export function onAbort(signal, react) {
  if (!signal) return () => {};
  const all = watchers.get(signal) ?? new Set();
  watchers.set(signal, all.add(react));
  signal.addEventListener('abort', tell);
  return () => {
    all.delete(react);
    if (all.size === 0) signal.removeEventListener('abort', tell);
  };
}

/** @this {AbortSignal} */
function tell() {
  for (const react of watchers.get(this) ?? []) react();
}
