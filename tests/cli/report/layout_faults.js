// What is cut off or overlaps on the page, as a list of sentences.
(() => {
  const faults = [];
  const overflows = (element) => element.scrollWidth > element.clientWidth + 1;
  if (overflows(document.documentElement)) faults.push("the page scrolls sideways");
  for (const rows of [...document.querySelectorAll(".rows")].filter(overflows)) {
    faults.push(`cut off: ${rows.parentElement.innerText.slice(0, 50)}`);
  }
  for (const each of document.querySelectorAll(".q")) {
    if (new Set([...each.getClientRects()].map((box) => box.top)).size > 1) faults.push(`broken: ${each.textContent}`);
  }
  scrollTo(0, document.body.scrollHeight / 2);
  const contents = document.querySelector("nav a");
  if (contents && !(contents.checkVisibility() && contents.getBoundingClientRect().top >= 0)) {
    faults.push("the contents are out of reach");
  }
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1 &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 1;
  for (const svg of document.querySelectorAll("svg")) {
    const frame = svg.getBoundingClientRect();
    const labels = [...svg.querySelectorAll("text")].map((text) => [text.textContent, text.getBoundingClientRect()]);
    labels.forEach(([text, box], index) => {
      if (box.left < frame.left - 1 || box.right > frame.right + 1 || box.bottom > frame.bottom + 1) {
        faults.push(`outside its drawing: ${text}`);
      }
      for (const [other] of labels.slice(0, index).filter(([, its]) => overlap(box, its))) {
        faults.push(`overlap: ${text} and ${other}`);
      }
    });
  }
  return faults;
})();
