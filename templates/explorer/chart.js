// The chart of cost against risk, with its zoom.

// Okabe and Ito's colours, which readers with any colour vision tell apart. Further architectures are grey.
const COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"];
const colourOf = (architecture) => COLOURS[architecture] ?? "#8a939f";

function makeChart(limits, onPick) {
  const svg = byId("chart");
  const margin = { left: 58, right: 14, top: 22, bottom: 40 };
  let points = [], view = null, frame = null, drag = null, marks = [];
  // Where each finger is, by its pointer's id.
  const fingers = new Map();

  function shape(parent, tag, attributes, text = "") {
    const made = parent.appendChild(document.createElementNS(svg.namespaceURI, tag));
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    made.textContent = text;
    return made;
  }

  // Ranges are of the cost, and of the risk's logarithm.
  const place = (point) => [point.cost, Math.log10(point.risk)];
  function whole() {
    return [0, 1].map((axis) => {
      const values = points.map((point) => place(point)[axis]).filter(Number.isFinite);
      if (values.length === 0) return [0, 1];
      const [low, high] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
      const room = (high - low) * 0.04 || 0.5;
      return [low - room, high + room];
    });
  }

  // A risk of zero lies on the lower edge.
  function pixel(at) {
    const share = (axis) => {
      const [low, high] = frame.ranges[axis];
      return Number.isFinite(at[axis]) ? (at[axis] - low) / (high - low) : Number(at[axis] > 0);
    };
    return [frame.left + share(0) * (frame.right - frame.left), frame.bottom - share(1) * (frame.bottom - frame.top)];
  }
  const value = ([x, y]) =>
    [(x - frame.left) / (frame.right - frame.left), (frame.bottom - y) / (frame.bottom - frame.top)].map(
      (share, axis) => frame.ranges[axis][0] + share * (frame.ranges[axis][1] - frame.ranges[axis][0]));
  const isInside = ([x, y]) => x >= frame.left && x <= frame.right && y >= frame.top && y <= frame.bottom;

  function steps(low, high, most, least = 0) {
    const decade = 10 ** Math.floor(Math.log10((high - low) / most));
    const step = Math.max(least, [1, 2, 5, 10].map((round) => round * decade).find((round) => (high - low) / round <= most));
    const first = Math.ceil(low / step);
    return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, at) => Number(((first + at) * step).toPrecision(10)));
  }

  function riskTicks([low, high]) {
    if (high - low < 0.8) return steps(10 ** low, 10 ** high, 5);
    if (high - low > 2.5) return steps(low, high, 7, 1).map((decade) => Number(`1e${decade}`));
    const all = steps(low - 1, high, 9, 1).flatMap((decade) => [1, 2, 5].map((digit) => Number(`${digit}e${decade}`)));
    return all.filter((risk) => Math.log10(risk) >= low && Math.log10(risk) <= high);
  }

  function drawAxes() {
    const { left, right, top, bottom, ranges } = frame;
    for (const cost of steps(...ranges[0], (right - left) / 80)) {
      const [x] = pixel([cost, 0]);
      shape(svg, "line", { class: "grid", x1: x, x2: x, y1: top, y2: bottom });
      if (x < right - 10) shape(svg, "text", { x, y: bottom + 17, "text-anchor": "middle" }, cost);
    }
    const level = (name, risk) => {
      const [, y] = pixel([0, Math.log10(risk)]);
      return isInside([left, y]) && (shape(svg, "line", { class: name, x1: left, x2: right, y1: y, y2: y }), y);
    };
    for (const risk of riskTicks(ranges[1])) {
      const y = level("grid", risk);
      if (y) shape(svg, "text", { x: left - 6, y: y + 3, "text-anchor": "end" }, risk.toExponential());
    }
    for (const [name, risk] of limits) {
      const y = level("limit", risk);
      if (y) label([right - name.length * 7, y - 4], name, {});
    }
    shape(svg, "text", { x: 0, y: 11 }, "risk /h");
    shape(svg, "text", { x: (left + right) / 2, y: bottom + 35, "text-anchor": "middle" }, "cost");
  }

  // Left out where another label is in the way.
  function label([x, y], text, attributes) {
    const width = text.length * 7.5;
    x = Math.min(x, frame.right - width);
    if (frame.labels.some((label) => x < label.x + label.width && label.x < x + width && Math.abs(label.y - y) < 15)) return;
    frame.labels.push({ x, y, width });
    shape(svg, "text", { x, y, ...attributes }, text);
  }

  function draw() {
    const { width, height } = svg.getBoundingClientRect();
    if (width === 0) return;
    svg.replaceChildren();
    svg.setAttribute("viewBox", `0 0 ${width} ${height}`);
    const [right, bottom] = [width - margin.right, height - margin.bottom];
    frame = { left: margin.left, top: margin.top, right, bottom, ranges: view ?? whole(), labels: [] };
    drawAxes();
    frame.dots = points.map((point) => [point, pixel(place(point))]).filter(([, at]) => isInside(at));
    // Rings that overlap would look filled.
    const [r, faint] = frame.dots.length > 600 ? [2, 0.15] : [3.5, 1];
    for (const [point, [cx, cy]] of frame.dots.toSorted(([a], [b]) => !a.misses - !b.misses)) {
      const stroke = colourOf(point.architecture);
      shape(svg, "circle", { class: "dot", cx, cy, r, stroke, fill: point.misses ? "#fff" : stroke, opacity: point.misses ? faint : 1 });
    }
    const tagged = frame.dots.filter(([point]) => point.tag).sort(([a], [b]) => b.tag.length - a.tag.length);
    for (const [point, [x, y]] of tagged) label([x + 6, y - 7], point.tag, { class: "mark" });
    frame.rings = shape(svg, "g", {});
    frame.hint = shape(svg, "g", {});
    ring(marks);
  }

  // `marked` has a class for each point to single out.
  function ring(marked) {
    marks = marked;
    frame?.rings.replaceChildren();
    for (const [name, point] of frame ? marks : []) {
      const [cx, cy] = pixel(place(point));
      if (isInside([cx, cy])) shape(frame.rings, "circle", { class: name, cx, cy, r: name === "ring" ? 7 : 10 });
    }
  }

  // By `factor`, and about the selected point or else the middle.
  function zoom(factor, point) {
    const ranges = frame.ranges.map(([low, high], axis) => {
      const spot = point && place(point)[axis];
      const [middle, half] = [Number.isFinite(spot) ? spot : (low + high) / 2, (high - low) / factor / 2];
      return [middle - half, middle + half];
    });
    look(ranges);
  }

  function look(ranges) {
    const [all, span] = [whole(), ([low, high]) => high - low];
    if (ranges?.some((range, axis) => span(range) < span(all[axis]) * 1e-4)) return;
    view = ranges?.some((range, axis) => span(range) < span(all[axis]) * 0.999) ? ranges : null;
    draw();
  }

  function spot(event) {
    const box = svg.getBoundingClientRect();
    return [event.clientX - box.left, event.clientY - box.top];
  }
  function nearest([x, y]) {
    const distance = ([, at]) => Math.hypot(at[0] - x, at[1] - y);
    return frame.dots.reduce((best, dot) => (distance(dot) < distance(best) ? dot : best), [null, [Infinity, 0]])[0];
  }
  const extent = (from, to) => [0, 1].map((axis) => [from[axis], to[axis]].sort((a, b) => a - b));
  const isBox = (to) => drag && extent(drag.from, to).every(([low, high]) => high - low > 8);

  // Names the dot under the pointer. Only a click selects it.
  function hint(point) {
    frame.hint.replaceChildren();
    if (!point) return;
    const [cx, cy] = pixel(place(point));
    shape(frame.hint, "circle", { class: "hint", cx, cy, r: 6 });
    shape(frame.hint, "text", { x: frame.right, y: 11, "text-anchor": "end" }, `cost ${point.shown[0]}, risk ${point.shown[1]} /h`);
  }

  // Keeps what lay between two fingers between them as they move.
  function pinch(before, after) {
    const gap = ([a, b]) => Math.hypot(a[0] - b[0], a[1] - b[1]);
    const middle = ([a, b]) => value([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2]);
    const [scale, from, to] = [gap(before) / gap(after), middle(before), middle(after)];
    if (Number.isFinite(scale) && scale > 0) look(frame.ranges.map((ends, axis) => ends.map((end) => from[axis] + (end - to[axis]) * scale)));
  }

  svg.addEventListener("pointerdown", (event) => {
    fingers.set(event.pointerId, spot(event));
    drag?.box.remove();
    drag = fingers.size === 1 ? { from: spot(event), box: shape(svg, "rect", { class: "box" }) } : null;
    svg.setPointerCapture(event.pointerId);
  });
  svg.addEventListener("pointermove", (event) => {
    if (!fingers.has(event.pointerId)) return hint(nearest(spot(event)));
    const before = [...fingers.values()];
    fingers.set(event.pointerId, spot(event));
    if (fingers.size === 2) return pinch(before, [...fingers.values()]);
    if (!drag) return;
    const [[x, right], [y, bottom]] = extent(drag.from, spot(event));
    for (const [name, size] of Object.entries({ x, y, width: right - x, height: bottom - y })) drag.box.setAttribute(name, size);
  });
  svg.addEventListener("pointerup", (event) => {
    if (isBox(spot(event))) look(extent(value(drag.from), value(spot(event))));
    else if (drag) onPick(nearest(spot(event)));
  });
  svg.addEventListener("lostpointercapture", (event) => {
    fingers.delete(event.pointerId);
    drag = drag?.box.remove();
  });
  svg.addEventListener("pointerleave", () => hint(null));
  new ResizeObserver(draw).observe(svg);

  return {
    ring,
    zoom,
    fit: () => look(null),
    show(shown) {
      points = shown;
      look(null);
    },
    follow(point) {
      if (view && !isInside(pixel(place(point)))) zoom(1, point);
    },
  };
}
