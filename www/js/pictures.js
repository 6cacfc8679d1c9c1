// Saves what the page draws as a file that stands alone.

const STYLES = [
  'fill', 'fill-opacity', 'stroke', 'stroke-width', 'stroke-opacity', 'stroke-dasharray', 'stroke-linecap',
  'stroke-linejoin', 'paint-order', 'opacity', 'font-family', 'font-size', 'font-weight', 'text-anchor',
  'dominant-baseline',
];
const PATIENCE_MS = 20_000;
const PNG_SCALE = 3;
const LARGEST_PNG_SIDE = 8192;

/** @param {string} name @param {Blob} blob */
export function save(name, blob) {
  const link = document.createElement('a');
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/** @param {string} selector @returns {Promise<SVGSVGElement>} */
async function drawn(selector) {
  for (const deadline = Date.now() + PATIENCE_MS; Date.now() < deadline; ) {
    await new Promise((resolve) => setTimeout(resolve, 100));
    const svg = document.querySelector(selector);
    if (svg instanceof SVGSVGElement) return svg;
  }
  throw new Error(`${selector} was never drawn`);
}

/** A copy with its styles written in, and a net's whole extent in view. @param {SVGSVGElement} svg */
function standalone(svg) {
  const copy = /** @type {SVGSVGElement} */ (svg.cloneNode(true));
  const copies = copy.querySelectorAll('*');
  svg.querySelectorAll('*').forEach((original, index) => {
    const style = getComputedStyle(original);
    for (const name of STYLES) copies[index]?.setAttribute(name, style.getPropertyValue(name));
    for (const name of ['class', 'tabindex', 'role']) copies[index]?.removeAttribute(name);
  });
  const box = svg.dataset.bounds ?? svg.getAttribute('viewBox') ?? '';
  const [x = 0, y = 0, width = 1, height = 1] = box.split(' ').map(Number);
  const paper = document.createElementNS(svg.namespaceURI, 'rect');
  const fill = getComputedStyle(document.body).backgroundColor;
  for (const [name, value] of Object.entries({ x, y, width, height, fill })) paper.setAttribute(name, `${value}`);
  for (const [name, value] of Object.entries({ viewBox: box, width, height })) copy.setAttribute(name, `${value}`);
  copy.prepend(paper);
  return new XMLSerializer().serializeToString(copy);
}

/** @param {string} svg */
const svgFile = (svg) => new Blob([svg], { type: 'image/svg+xml' });

/** @param {string} selector @param {string} name @param {'svg' | 'png'} kind */
export async function downloadPicture(selector, name, kind) {
  const shown = await drawn(selector);
  // In between, a net shows every name in full, whatever the zoom.
  shown.dispatchEvent(new Event('beforeexport', { bubbles: true }));
  if (shown.matches('.net')) await drawn(`[data-whole] ${selector}`);
  const svg = standalone(shown);
  shown.dispatchEvent(new Event('afterexport', { bubbles: true }));
  return kind === 'svg' ? save(name, svgFile(svg)) : downloadPng(svg, name);
}

/** @param {string} svg the text of a file that gives its width and height @param {string} name */
export async function downloadPng(svg, name) {
  const image = new Image();
  image.src = URL.createObjectURL(svgFile(svg));
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const { naturalWidth: width, naturalHeight: height } = image;
  const scale = Math.min(PNG_SCALE, LARGEST_PNG_SIDE / Math.max(width, height));
  const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  save(name, await canvas.convertToBlob());
}
