/** The texts that are too small, or that a box around them cuts off. */
export const unreadable = (page) =>
  page.evaluate(() => {
    const [faults, walker] = [[], document.createTreeWalker(document.querySelector('.app'), NodeFilter.SHOW_TEXT)];
    while (walker.nextNode()) {
      const [text, range] = [walker.currentNode, document.createRange()];
      const element = text.parentElement;
      if (!text.data.trim() || element.matches('.unseen') || !element.checkVisibility({ visibilityProperty: true })) continue;
      if (parseFloat(getComputedStyle(element).fontSize) * (element.getScreenCTM?.().a ?? 1) < 15.95) faults.push(`small: ${text.data}`);
      range.selectNodeContents(text);
      const box = range.getBoundingClientRect();
      for (let outer = element; outer; outer = outer.parentElement) {
        const frame = outer.getBoundingClientRect();
        const isOut = box.left < frame.left - 3 || box.right > frame.right + 3 || box.top < frame.top - 3 || box.bottom > frame.bottom + 3;
        // A table, a matrix and a chart are meant to scroll.
        if (outer.matches('.sheet, .grid, .run-scroll, .so-far')) break;
        if (isOut && getComputedStyle(outer).overflowY !== 'visible') faults.push(`cut: ${text.data}`);
      }
    }
    return faults;
  });
