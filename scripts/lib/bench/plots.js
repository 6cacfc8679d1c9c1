// The two kinds of SVG plot in docs/benchmarks-paper.md.

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [720, 360, 56, 700, 56, 312];
const COLOURS = ['#3451c6', '#0a7045', '#845a00', '#7e36b5', '#565f70'];

/** @typedef {{ name: string, isDashed?: boolean }} Named */

/** @param {number} x @param {number} y @param {string | number} content @param {string} [anchor] */
const text = (x, y, content, anchor = 'middle') => `<text x="${x.toFixed(1)}" y="${y.toFixed(1)}" text-anchor="${anchor}">${content}</text>`;

/** @param {Named[]} series @param {[string, string]} titles @param {number} most @param {number} step @param {(y: (value: number) => number) => string[]} draw */
function frame(series, titles, most, step, draw) {
  const y = (/** @type {number} */ value) => BOTTOM - ((BOTTOM - TOP) * value) / most;
  const ticks = Array.from({ length: Math.floor(most / step) + 1 }, (_, index) => index * step);
  const legend = series.map(({ name, isDashed }, index) => {
    const x = LEFT + index * 130;
    return `<path d="M${x} 14h18" stroke="${COLOURS[index]}" stroke-width="3"${isDashed ? ' stroke-dasharray="4 3"' : ''}/>${text(x + 23, 18, name, 'start')}`;
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${HEIGHT}" font-family="sans-serif" font-size="12" fill="#1c2230">`,
    `<rect width="${WIDTH}" height="${HEIGHT}" fill="#fff"/>`,
    ...ticks.map((value) => `<path d="M${LEFT} ${y(value).toFixed(1)}H${RIGHT}" stroke="#dfe2e8"/>${text(LEFT - 8, y(value) + 4, value, 'end')}`),
    ...legend,
    ...draw(y),
    text((LEFT + RIGHT) / 2, HEIGHT - 10, titles[0]),
    text(12, TOP - 14, titles[1], 'start'),
    '</svg>\n',
  ].join('\n');
}

/** Counts against time, on a logarithmic axis. @param {(Named & { points: [number, number][] })[]} series @param {number} most */
export function cumulativePlot(series, most) {
  const x = (/** @type {number} */ seconds) => LEFT + ((RIGHT - LEFT) * (Math.log10(Math.max(seconds, 0.001)) + 3)) / 6.5;
  return frame(series, ['seconds', 'instances decided'], most, 25, (y) => [
    ...[0.001, 0.01, 0.1, 1, 10, 100, 1000].map((seconds) => text(x(seconds), BOTTOM + 18, seconds)),
    ...series.map(({ points, isDashed }, index) => {
      const path = points.map(([seconds, count]) => `${x(seconds).toFixed(1)} ${y(count).toFixed(1)}`).join('L');
      return `<path d="M${path}" fill="none" stroke="${COLOURS[index]}" stroke-width="2"${isDashed ? ' stroke-dasharray="6 4"' : ''}/>`;
    }),
  ]);
}

/** Each series as shares of its own total, over equal bins from 0% to 100%. @param {(Named & { bins: number[] })[]} series */
export function histogram(series) {
  const shares = series.map(({ bins }) => bins.map((count) => (100 * count) / bins.reduce((a, b) => a + b)));
  return frame(series, ['share of the candidates pruned', '% of iterations'], Math.ceil(Math.max(...shares.flat()) / 5) * 5, 5, (y) => [
    ...[0, 20, 40, 60, 80, 100].map((percent) => text(LEFT + ((RIGHT - LEFT) * percent) / 100, BOTTOM + 18, `${percent}%`)),
    ...shares.flatMap((bins, index) => {
      const pitch = (RIGHT - LEFT) / bins.length;
      const width = (pitch - 6) / series.length;
      const bar = (/** @type {number} */ share, /** @type {number} */ bin) =>
        `<path d="M${(LEFT + 3 + bin * pitch + index * width).toFixed(1)} ${BOTTOM}V${y(share).toFixed(1)}h${width.toFixed(1)}V${BOTTOM}z" fill="${COLOURS[index]}"/>`;
      return bins.map(bar);
    }),
  ]);
}
