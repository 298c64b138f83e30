// The words and names that run over the end of a line other than at a hyphen or a slash.
(() => {
  const broken = new Set();
  for (const box of document.querySelectorAll("td, th, p, li, dd")) {
    const walker = document.createTreeWalker(box, NodeFilter.SHOW_TEXT), letters = [];
    while (walker.nextNode()) {
      const node = walker.currentNode, isCode = node.parentElement.closest("code");
      if (node.previousSibling?.nodeName !== "WBR") letters.push({ letter: " " });
      for (let at = 0; at < node.length && !isCode; at++) letters.push({ letter: node.data[at], node, at });
    }
    for (const word of letters.map(({ letter }) => letter).join("").matchAll(/\b\w{2,24}\b/g)) {
      const [first, last] = [letters[word.index], letters[word.index + word[0].length - 1]], range = new Range();
      range.setStart(first.node, first.at);
      range.setEnd(last.node, last.at + 1);
      const tops = [...range.getClientRects()].filter((rect) => rect.width > 0).map((rect) => rect.top);
      if (Math.max(...tops) - Math.min(...tops) > 5) broken.add(word[0]);
    }
  }
  return [...broken];
})();
