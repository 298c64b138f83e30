// The filters. `onChange` gets the points that pass them.

function makeFilters(data, points, onChange) {
  const form = byId("filters");
  const { asil, targets, architecture, piece, choice } = form.elements;
  const LEVELS = ["QM", "A", "B", "C", "D"];
  const distinct = (at) => [...new Set(points.map((point) => point.value(at)))];
  let choices = [];

  // An option's value is a number, or empty for any.
  const offer = (select, any, options) =>
    select.replaceChildren(new Option(any, ""), ...options.map(([value, text]) => new Option(text, value)));
  const passes = (select, test) => select.value === "" || test(Number(select.value));

  function offerChoices() {
    choices = piece.value === "" ? [] : distinct(Number(piece.value));
    choices.sort((a, b) => (a ?? "").localeCompare(b ?? "", "en", { numeric: true }));
    offer(choice, "any", choices.map((text, at) => [at, text ?? "none"]));
    choice.disabled = piece.value === "";
  }

  function apply() {
    onChange(points.filter((point) =>
      passes(asil, (level) => LEVELS.indexOf(point.asil) >= level) &&
      passes(targets, (at) => (at < 0 ? !point.misses : !point.missed.includes(at))) &&
      passes(architecture, (at) => point.architecture === at) &&
      passes(choice, (at) => point.value(Number(piece.value)) === choices[at])));
  }

  offer(asil, "any ASIL", [1, 2, 3, 4].map((level) => [level, `ASIL ${LEVELS[level]}`]));
  offer(targets, "met or not", [[-1, "all met"], ...data.targets.map((name, at) => [at, `${name} met`])]);
  offer(architecture, "any", [...data.architectures.entries()]);
  architecture.parentElement.hidden = data.architectures.length < 2;
  offer(piece, "any", [...data.pieces.entries()].filter(([at]) => distinct(at).length > 1));
  offerChoices();
  form.addEventListener("change", ({ target }) => {
    if (target === piece) offerChoices();
    apply();
  });
  form.addEventListener("reset", () => restore({}));

  // A value that this report does not offer counts as any.
  function restore(state) {
    for (const select of [asil, targets, architecture, piece, choice]) {
      if (select === choice) offerChoices();
      select.value = [...select.options].some((option) => option.value === state[select.name]) ? state[select.name] : "";
    }
    apply();
  }
  return { restore, state: () => Object.fromEntries([asil, targets, architecture, piece, choice].map((select) => [select.name, select.value])) };
}
