// The list of the designs that pass the filters. Only a stretch around the selected one is on the page.

// `tagsOf` gives the words that mark a point's row.
function makeTable(data, tagsOf, onPick) {
  const STRETCH = 150, NAMED = 12;
  const box = byId("listed"), body = box.querySelector("tbody");
  let points = [], from = 0, to = 0, selected = null;

  // Of a list of mechanisms, only those that come and go.
  function changed(piece, old, now = "none") {
    if (!piece.endsWith(" / mechanisms") || [old ?? "none", now].includes("none")) return now;
    const [had, has] = [old, now].map((text) => text.split(", "));
    const only = (word, some, others) => some.filter((name) => !others.includes(name)).map((name) => `${word} ${name}`);
    return [...only("with", has, had), ...only("without", had, has)].join(", ");
  }

  function change(above, point) {
    const name = (at) => `${data.pieces[at]}: ${changed(data.pieces[at], above.value(at), point.value(at))}`;
    const named = differences(data, above, point).map(name);
    return [...named.slice(0, NAMED), ...(named.length > NAMED ? [`and ${named.length - NAMED} more`] : [])].join("; ");
  }

  function row(at) {
    const point = points[at];
    const [cost, risk] = point.shown.map((text) => element("td", { className: "n" }, text));
    const texts = [point.asil, point.misses || "nothing", at > 0 ? change(points[at - 1], point) : ""];
    const cells = texts.map((text) => element("td", {}, ...unbroken(text)));
    const className = point === selected ? "selected" : "";
    cost.dataset.tags = tagsOf(point).join(", ");
    return element("tr", { className, onclick: () => onPick(point) }, cost, risk, ...cells);
  }
  const rows = (first, end) => Array.from({ length: end - first }, (_, at) => row(first + at));

  box.addEventListener("scroll", () => {
    if (to < points.length && box.scrollHeight - box.scrollTop < 3 * box.clientHeight) {
      body.append(...rows(to, (to = Math.min(points.length, to + STRETCH))));
    }
    if (from > 0 && box.scrollTop < 2 * box.clientHeight) {
      const [end, height] = [from, box.scrollHeight];
      body.prepend(...rows((from = Math.max(0, from - STRETCH)), end));
      box.scrollTop += box.scrollHeight - height;
    }
  });

  return {
    retag() {
      [...body.rows].forEach((row, at) => (row.cells[0].dataset.tags = tagsOf(points[from + at]).join(", ")));
    },
    show(passing) {
      [points, from, to] = [passing, 0, 0];
      body.replaceChildren();
    },
    select(point) {
      const at = points.indexOf((selected = point));
      if (at < from || at >= to) {
        [from, to] = [Math.max(0, at - STRETCH), Math.min(points.length, at + STRETCH)];
        body.replaceChildren(...rows(from, to));
      }
      body.querySelector(".selected")?.classList.remove("selected");
      const tr = body.rows[at - from];
      tr.classList.add("selected");
      // Only the list scrolls, never the page.
      const [top, bottom] = [tr.offsetTop - box.querySelector("thead").offsetHeight, tr.offsetTop + tr.offsetHeight];
      box.scrollTop = Math.min(top, Math.max(box.scrollTop, bottom - box.clientHeight));
    },
  };
}
