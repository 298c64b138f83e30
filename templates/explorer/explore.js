// Ties the filters, the chart, the list and the panel to one selected design.

function explore(data) {
  const points = unpack(data), chosen = points[data.chosen], frame = byId("explorer");
  const start = chosen ?? points[0];
  let visible = [], selected = start, pins = [];
  frame.hidden = false;
  byId("front").classList.add("live");
  byId("home").hidden = !chosen;
  const current = () => (visible.length > 0 ? selected : null);
  const tagsOf = (point) => [...point.tags, ...(pins.includes(point) ? ["pinned"] : [])];
  const chart = makeChart(data.limits, select);
  const table = makeTable(data, tagsOf, select);
  const address = makeAddress(restore);
  const filters = makeFilters(data, points, (passing) => {
    visible = passing;
    byId("shown").textContent = `${visible.length} of ${points.length} designs`;
    legend();
    chart.show(visible);
    table.show(visible);
    select(visible.includes(selected) ? selected : visible.find((point) => point.cost >= selected.cost) ?? visible.at(-1));
  });

  function select(point) {
    if (point) table.select((selected = point));
    const at = visible.indexOf(selected);
    byId("cheaper").disabled = at <= 0;
    byId("dearer").disabled = at === visible.length - 1;
    byId("pin").disabled = byId("save").disabled = at < 0;
    byId("pin").textContent = pins.includes(selected) ? "Unpin" : "Pin";
    showDesign(data, current(), chosen);
    chart.ring([...pins.map((pinned) => ["pinned", pinned]), ...(current() ? [["ring", selected]] : [])]);
    const number = (design) => points.indexOf(design) + 1;
    address.write({ design: selected === start ? "" : number(selected), pins: pins.map(number).join("-"), ...filters.state() });
  }

  function restore(state) {
    selected = points[state.design - 1] ?? start;
    pins = (state.pins ?? "").split("-").flatMap((number) => points[number - 1] ?? []).slice(0, 2);
    showPins(data, pins, () => pin([]));
    filters.restore(state);
  }

  function step(by) {
    const next = visible[visible.indexOf(selected) + by];
    if (!next) return;
    select(next);
    chart.follow(next);
  }

  function pin(designs) {
    pins = designs;
    showPins(data, pins, () => pin([]));
    table.retag();
    select(null);
  }

  function legend() {
    const present = [...new Set(visible.map((point) => point.architecture))].sort((a, b) => a - b);
    const entries = new Map(present.map((at) => [colourOf(at), at < COLOURS.length ? data.architectures[at] : "others"]));
    byId("legend").hidden = data.architectures.length < 2;
    byId("legend").replaceChildren(...[...entries].map(([colour, name]) =>
      element("span", {}, element("i", { style: `background: ${colour}` }), name)));
  }

  const actions = {
    cheaper: () => step(-1),
    dearer: () => step(1),
    home() {
      if (!visible.includes(chosen)) filters.restore({});
      select(chosen);
      chart.follow(chosen);
    },
    pin: () => pin(pins.includes(selected) ? pins.filter((pinned) => pinned !== selected) : [...pins.slice(-1), selected]),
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
    const isTaken = event.altKey || event.ctrlKey || event.metaKey || event.target.matches("pre, select");
    if (!by || isTaken || bottom < 0 || top > innerHeight) return;
    event.preventDefault();
    step(by);
    byId("listed").scrollIntoView({ block: "nearest" });
  });
  restore(address.read());
}
