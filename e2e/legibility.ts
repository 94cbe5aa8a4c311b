// The texts on the sheet, as the browser has laid them out.

const LEAST_PIXELS = 9;
/** Boxes may touch by this much: a text's box is a little larger than its letters. */
const SLACK = 1;

/** Each line of text that shows, with its size and its box on the screen, and the node that it belongs to. */
export function textsOnSheet(page) {
  return page.locator('.react-flow__viewport').evaluate((sheet) => {
    const zoom = new DOMMatrix(getComputedStyle(sheet).transform).a;
    const shows = (element) => element.checkVisibility({ visibilityProperty: true, opacityProperty: true });
    const holders = new Set();
    const walker = document.createTreeWalker(sheet, NodeFilter.SHOW_TEXT);
    while (walker.nextNode()) {
      const { parentElement, textContent } = walker.currentNode;
      if (textContent.trim() && !parentElement.closest('title'))
        holders.add(parentElement.closest('text') ?? parentElement);
    }
    return [...holders].filter(shows).map((element) => {
      const matrix = element.getScreenCTM?.();
      const size = parseFloat(getComputedStyle(element).fontSize) * (matrix ? Math.hypot(matrix.a, matrix.b) : zoom);
      const { left, top, right, bottom } = element.getBoundingClientRect();
      // The box of a line has room above and below its letters.
      const [dx, dy] = matrix?.b ? [size / 10, 0] : [0, size / 10];
      const box = { left: left + dx, top: top + dy, right: right - dx, bottom: bottom - dy };
      return { text: element.textContent, size, box, node: element.closest('.part')?.dataset.node };
    });
  });
}

function overlap(a, b) {
  const across = Math.min(a.right, b.right) - Math.max(a.left, b.left);
  const down = Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top);
  return across > SLACK && down > SLACK;
}

/** A sentence for each text that is too small, or lies on another text or another node. */
export async function faultsOnSheet(page) {
  const texts = await textsOnSheet(page);
  const nodes = await page
    .locator('.react-flow__viewport .part')
    .evaluateAll((parts) =>
      parts.map((part) => ({ name: part.dataset.node, box: part.getBoundingClientRect().toJSON() })),
    );
  if (nodes.length === 0) return ['no node is drawn'];
  return texts.flatMap(({ text, size, box, node }, k) => [
    ...(size < LEAST_PIXELS - 0.01 ? [`"${text}" is only ${size.toFixed(1)} px`] : []),
    ...texts
      .slice(0, k)
      .filter((other) => overlap(box, other.box))
      .map((other) => `"${text}" lies on the text "${other.text}"`),
    ...nodes
      .filter((other) => other.name !== node && overlap(box, other.box))
      .map((other) => `"${text}" lies on the node ${other.name}`),
  ]);
}
