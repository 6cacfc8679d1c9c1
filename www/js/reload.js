// Carries what was on show across a reload of this tab. A link that is followed anew never gets it.

const KEY = 'petricover.reload';

/** @param {string} text */
export function keepForReload(text) {
  try {
    sessionStorage.removeItem(KEY);
    sessionStorage.setItem(KEY, text);
  } catch {
    // With storage full or blocked, a reload starts where the address says.
  }
}

export function keptForReload() {
  const [visit] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType('navigation'));
  try {
    return visit?.type === 'reload' ? sessionStorage.getItem(KEY) : null;
  } catch {
    return null;
  }
}
