// Ties the filters, the chart, the list and the panel to one selected design.

function explore(data) {
  const points = unpack(data), chosen = points[data.chosen], frame = byId("explorer");
  let visible = [], selected = chosen ?? points[0], pins = [];
  frame.hidden = false;
  byId("front").classList.add("live");
  const current = () => (visible.length > 0 ? selected : null);
  const chart = makeChart(data.limits, { onPoint: (point) => show(point ?? current()), onPick: select });
  const table = makeTable(data, select);

  function show(point) {
    showDesign(data, point, chosen);
    chart.ring([...pins.map((own) => ["pinned", own]), ...(point ? [["ring", point]] : [])]);
  }

  function select(point) {
    if (point) table.select((selected = point));
    const at = visible.indexOf(selected);
    byId("cheaper").disabled = at <= 0;
    byId("dearer").disabled = at === visible.length - 1;
    byId("pin").disabled = byId("save").disabled = at < 0;
    byId("pin").textContent = pins.includes(selected) ? "Unpin" : "Pin";
    show(current());
  }

  function step(by) {
    const next = visible[visible.indexOf(selected) + by];
    if (!next) return;
    select(next);
    chart.follow(next);
  }

  function pin(own) {
    pins = own;
    showPins(data, pins, () => pin([]));
    select(null);
  }

  function legend() {
    const present = [...new Set(visible.map((point) => point.architecture))].sort((a, b) => a - b);
    const entries = new Map(present.map((at) => [colourOf(at), at < COLOURS.length ? data.architectures[at] : "others"]));
    byId("legend").hidden = data.architectures.length < 2;
    byId("legend").replaceChildren(...[...entries].map(([colour, name]) =>
      element("span", {}, element("i", { style: `background: ${colour}` }), name)));
  }

  makeFilters(data, points, (passing) => {
    visible = passing;
    byId("shown").textContent = `${visible.length} of ${points.length} designs`;
    legend();
    chart.show(visible);
    table.show(visible);
    select(visible.includes(selected) ? selected : visible.find((own) => own.cost >= selected.cost) ?? visible.at(-1));
  });

  const actions = {
    cheaper: () => step(-1),
    dearer: () => step(1),
    pin: () => pin(pins.includes(selected) ? pins.filter((own) => own !== selected) : [...pins.slice(-1), selected]),
    save() {
      const href = URL.createObjectURL(new Blob([designFile(data, selected)], { type: "application/json" }));
      element("a", { href, download: `design-${selected.shown[0]}.json` }).click();
    },
    "zoom-in": () => chart.zoom(2, current()),
    "zoom-out": () => chart.zoom(1 / 2, null),
    "zoom-all": chart.fit,
  };
  for (const [id, action] of Object.entries(actions)) byId(id).addEventListener("click", action);

  // Left and Right work wherever the focus is, while the explorer is on the screen.
  document.addEventListener("keydown", (event) => {
    const { top, bottom } = frame.getBoundingClientRect();
    const inList = event.target === byId("listed") ? { ArrowUp: -1, ArrowDown: 1 } : {};
    const by = { ArrowLeft: -1, ArrowRight: 1, ...inList }[event.key];
    const isTaken = event.altKey || event.ctrlKey || event.metaKey || event.target.matches("pre");
    if (!by || isTaken || bottom < 0 || top > innerHeight) return;
    event.preventDefault();
    step(by);
  });
}
