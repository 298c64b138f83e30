// The designs of the explorer, cheapest first. Every figure comes as text, so that nothing here rounds one.

// A point's `values` are indexes into `texts`, one for each of `pieces` and then for each of `saved`.
// The data holds only those that differ from the point before. Null stands for a piece that is absent.
function unpack({ pieces, saved, texts, points }) {
  let values = new Int32Array(pieces.length + saved.length).fill(-1);
  return points.map((point) => {
    const filled = (values = values.slice());
    for (const [at, text] of point.set) filled[at] = text ?? -1;
    return {
      ...point,
      risk: point.risk ?? Infinity,
      misses: texts[point.misses],
      marks: texts[point.marks],
      value: (piece) => texts[filled[piece]],
    };
  });
}

// The pieces in which two designs differ.
const differences = (data, a, b) => [...data.pieces.keys()].filter((piece) => a.value(piece) !== b.value(piece));

// The design as `--design` reads it.
function designFile({ pieces, saved }, point) {
  const entries = (group) =>
    saved.flatMap(([itsGroup, name], at) => {
      const json = point.value(pieces.length + at);
      return itsGroup === group && json !== undefined ? [`${JSON.stringify(name)}: ${json}`] : [];
    });
  const groups = ["choices", "blocks"].filter((group) => entries(group).length > 0);
  const members = groups.map((group) => `"${group}": {\n    ${entries(group).join(",\n    ")}\n  }`);
  return `{"design": {\n  ${[...members, ...entries("")].join(",\n  ")}\n}}\n`;
}

const byId = (id) => document.getElementById(id);

// Children that are strings stay text.
function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

// A text whose numbers stay on one line with their units, and whose long names may break after an underscore.
const unbroken = (text) =>
  text.split(/((?<![\w.-])\d[\d.]*(?:e-?\d+)?(?: (?:\/h|ms|us|x)\b)?)/).map((part, at) =>
    at % 2 ? [element("span", { className: "q" }, part)] : jointed(part)).flat();
const jointed = (text) => text.split(/(?<=_)/).flatMap((piece, at) => (at > 0 ? [element("wbr", /\S{25}/.test(text) ? { className: "kept" } : {}), piece] : [piece]));
