"use strict";

for (const file of document.querySelectorAll(".file")) {
  const link = file.querySelector("a");
  link.href = URL.createObjectURL(new Blob([file.querySelector("pre").textContent]));
  link.hidden = false;
}

const frontData = document.getElementById("front-data");
if (frontData) explore(JSON.parse(frontData.textContent));

// Shows the design of the point that is pointed at or selected. A design is an index into
// `options` for each block, and each point holds only its changes from the point before.
function explore({ blocks, options, chosen, start, fronts, points }) {
  const panel = document.getElementById("point");
  const slider = panel.querySelector("input");
  const chart = document.querySelector("#figure-front svg");
  const rows = [...document.querySelectorAll("#points tbody tr")];
  const ring = document.createElementNS(chart.namespaceURI, "circle");
  const write = (id, text) => (document.getElementById(id).textContent = text);
  let selected = start;

  function designAt(index) {
    const design = [];
    for (const point of points.slice(0, index + 1)) {
      for (const [block, option] of point.changes) design[block] = option;
    }
    return design;
  }

  function blockRow(block, option, differs) {
    const row = document.createElement("tr");
    row.insertCell().textContent = blocks[block];
    const units = row.insertCell();
    units.textContent = options[option];
    if (differs) {
      row.className = "differs";
      const note = units.appendChild(document.createElement("small"));
      note.textContent = `chosen: ${options[chosen[block]]}`;
    }
    return row;
  }

  function title(index) {
    for (const { name, size } of fronts) {
      if (index < size) return `Point ${index + 1} of ${size}: ${name}`;
      index -= size;
    }
  }

  function show(index) {
    const { at, figures, difference } = points[index];
    const design = designAt(index);
    const differs = (block) => Boolean(chosen) && chosen[block] !== design[block];
    const order = [...blocks.keys()].sort((a, b) => differs(b) - differs(a));
    panel.querySelector("tbody").replaceChildren(...order.map((b) => blockRow(b, design[b], differs(b))));
    write("point-title", title(index));
    write("point-figures", figures);
    write("point-difference", difference);
    ring.setAttribute("r", at ? chart.viewBox.baseVal.width / 48 : 0);
    ring.setAttribute("cx", at ? at[0] : 0);
    ring.setAttribute("cy", at ? at[1] : 0);
  }

  function select(index) {
    rows[selected].classList.remove("selected");
    rows[index].classList.add("selected");
    selected = slider.value = index;
    show(index);
  }

  function nearest(event) {
    const { x, y } = new DOMPoint(event.clientX, event.clientY).matrixTransform(chart.getScreenCTM().inverse());
    const distance = ({ at }) => (at ? Math.hypot(at[0] - x, at[1] - y) : Infinity);
    return points.reduce((best, point, index) => (distance(point) < distance(points[best]) ? index : best), selected);
  }

  ring.id = "point-ring";
  chart.append(ring);
  chart.addEventListener("pointermove", (event) => show(nearest(event)));
  chart.addEventListener("pointerleave", () => show(selected));
  chart.addEventListener("click", (event) => select(nearest(event)));
  slider.max = points.length - 1;
  slider.addEventListener("input", () => select(slider.valueAsNumber));
  rows.forEach((row, index) => row.addEventListener("click", () => select(index)));
  document.getElementById("front").classList.add("live");
  panel.hidden = false;
  select(start);
}
