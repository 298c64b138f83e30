// One design in full, and the difference between two that are pinned.

const tableRow = (cell, texts, properties = {}) =>
  element("tr", properties, ...texts.map((text) => element(cell, {}, ...[text].flat())));
const smallTable = (header, rows) =>
  element("table", {}, element("thead", {}, tableRow("th", header)), element("tbody", {}, ...rows));

// `12 dearer, with 0.5 times the risk`
function beside(point, other) {
  const extra = Number((point.cost - other.cost).toPrecision(8));
  const ratio = Number((point.risk / other.risk).toPrecision(3));
  const cost = Math.abs(extra) <= 1e-11 * other.cost ? "as dear" : `${Math.abs(extra)} ${extra < 0 ? "cheaper" : "dearer"}`;
  return Number.isFinite(ratio) ? `${cost}, with ${ratio} times the risk` : cost;
}

function showDesign(data, point, chosen) {
  const write = (id, text) => byId(id).replaceChildren(...unbroken(text));
  write("point-figures", point ? `Cost ${point.shown[0]}, risk ${point.shown[1]} /h, ${point.level}` : "No design passes the filters.");
  write("point-marks", point?.marks ?? "");
  write("point-misses", !point ? "" : point.misses ? `Misses ${point.misses}.` : "Meets every target.");
  if (!point) return byId("point-design").replaceChildren();
  const differing = chosen ? differences(data, point, chosen) : [];
  const others = [...data.pieces.keys()].filter((piece) => !differing.includes(piece) && point.value(piece));
  const row = (piece, differs) => {
    const note = differs ? [element("small", {}, ...unbroken(`chosen: ${chosen.value(piece) ?? "none"}`))] : [];
    const units = element("span", {}, ...unbroken(point.value(piece) ?? "none"));
    return tableRow("td", [unbroken(data.pieces[piece]), [units, ...note]], { className: differs ? "differs" : "" });
  };
  const rows = [...differing.map((piece) => row(piece, true)), ...others.map((piece) => row(piece, false))];
  const compared = differing.length > 0 ? [element("p", {}, ...unbroken(`Beside the chosen design: ${beside(point, chosen)}.`))] : [];
  byId("point-design").replaceChildren(...compared, smallTable(["Block", "Choice"], rows));
}

function showPins(data, pins, onClear) {
  const [first, second] = pins;
  if (!first) return byId("pins").replaceChildren();
  const title = element("h4", {}, "Pinned", element("button", { type: "button", onclick: onClear }, "Clear"));
  if (!second) {
    return byId("pins").replaceChildren(title, element("p", {}, `The design of cost ${first.shown[0]}. Pin another to see their difference.`));
  }
  const line = (name, text) => tableRow("td", [unbroken(name), ...pins.map((point) => unbroken(text(point)))]);
  const rows = [
    line("Cost", (point) => point.shown[0]),
    line("Risk (/h)", (point) => point.shown[1]),
    line("ASIL", (point) => point.asil),
    line("Misses", (point) => point.misses || "nothing"),
    ...differences(data, first, second).map((piece) => line(data.pieces[piece], (point) => point.value(piece) ?? "none")),
  ];
  const verdict = element("p", {}, ...unbroken(`The second is ${beside(second, first)}.`));
  byId("pins").replaceChildren(title, verdict, smallTable(["", "First", "Second"], rows), element("h4", {}, "Selected"));
}
