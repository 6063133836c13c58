// One function per section of the page, from rows to elements.

const THROUGHPUT = 'million fragments per second (higher is better)';
const TIER_LEGEND = {precise: 'precise', fast: 'fast', textbook: 'textbook', peer: 'peer', other: 'own budget'};

function legendFor(rows) {
  const legend = Object.entries(TIER_LEGEND)
    .filter(([style]) => rows.some(row => family(row) === style && !failed(row)))
    .map(([style, text]) => [text, style]);
  if (rows.some(translated)) legend.push(['translated', 'precise translated']);
  if (rows.some(failed)) legend.push(['failed', 'other failed']);
  return legend;
}

// `convert` turns nanoseconds into the chart's unit, in which more is better.
function barOf(row, convert, unit, name = nameOf(row)) {
  const [value, low, high] = [row.ns_per_fragment, row.ns_high, row.ns_low].map(ns => ns ? convert(ns) : null);
  const text = failed(row) ? 'FAILED' : `${digits(value)}${unit}, error ${exponential(row.max_error) || 'unknown'}`;
  return {name, style: styleOf(row), value, low, high, text, tip: tipOf(row)};
}

const pointOf = (row, x, name) => ({
  x, y: throughput(row.ns_per_fragment), low: throughput(row.ns_high), high: throughput(row.ns_low),
  style: styleOf(row), name, tip: tipOf(row),
});

// The rows of the chosen case if they can show a section, else those of the nearest case that can.
function rowsThatShow(view, canShow, keyOf = row => row.caseName) {
  const wanted = view.inCase[0];
  const likeness = row => 8 * (keyOf(row) === keyOf(wanted)) + 4 * (row.model === wanted.model) +
    2 * (row.scene === wanted.scene) + (row.input === wanted.input);
  return [...groupBy(view.onMachine, keyOf).values()].filter(canShow)
    .sort((a, b) => likeness(b[0]) - likeness(a[0]) || b.length - a.length)[0];
}

const caption = (view, text) => note(`${view.machine}: ${text}`);

function winnersTable(view) {
  const head = ['CPU', 'Tier', 'Kernel', 'ns per fragment', '95% interval', 'Speed-up', 'Error', 'Budget'];
  const line = (cells, style = '') =>
    html('tr', {class: style}, cells.map((cell, i) => html('td', {class: i > 2 ? 'number' : ''}, cell)));
  const byMachine = groupBy(view.inCase, row => row.machine);
  const lines = [...BY_MACHINE.keys()].flatMap(machine => {
    const rows = byMachine.get(machine) ?? [];
    const best = ['precise', 'fast'].map(tier => winner(rows, tier)).filter(Boolean);
    if (best.length === 0) {
      return line([machine, '', rows.length ? 'no native precise or fast kernel passed' : 'not measured on this case',
        '', '', '', '', ''], 'translated');
    }
    return best.map((row, i) => line([i ? '' : machine, row.tier, row.kernel, digits(row.ns_per_fragment), range(row),
      row.speedup === null ? '' : `${digits(row.speedup)}×`, exponential(row.max_error), exponential(row.budget)]));
  });
  return [html('table', {},
    html('thead', {}, html('tr', {}, head.map((text, i) => html('th', {class: i > 2 ? 'number' : ''}, text)))),
    html('tbody', {}, lines))];
}

// Those that nothing beats on both speed and error, from the most accurate on.
function paretoFront(rows) {
  const front = [];
  for (const row of rows.filter(ranked).sort((a, b) => a.max_error - b.max_error || a.ns_per_fragment - b.ns_per_fragment)) {
    if (front.length === 0 || row.ns_per_fragment < front.at(-1).ns_per_fragment) front.push(row);
  }
  return front;
}

function paretoChart(view) {
  const canPlot = row => timed(row) && row.max_error !== null;
  const rows = rowsThatShow(view, group => group.some(canPlot))?.filter(canPlot);
  if (!rows) return [note('No row has both a time and an error.')];
  const front = paretoFront(rows), errorOf = row => Math.max(row.max_error, 1e-9);
  const corners = front.flatMap((row, i) => [
    ...(i ? [{x: errorOf(row), y: throughput(front[i - 1].ns_per_fragment)}] : []),
    {x: errorOf(row), y: throughput(row.ns_per_fragment)},
  ]);
  const labelOrder = [...new Set([...rows.filter(failed), ...front, ...rows.filter(row => !row.strategy), ...rows])];
  return [caption(view, rows[0].caseName), pointChart({
    xTitle: 'largest error, as a share of full scale (lower is better)', yTitle: THROUGHPUT,
    xFormat: tick => tick.toExponential(),
    points: labelOrder.map(row => pointOf(row, errorOf(row), nameOf(row))),
    lines: [{points: corners, style: 'guide'}],
    legend: [...legendFor(rows), ['Pareto front', 'guide']],
  })];
}

function isaChart(view) {
  const isBaseline = row => row.kernel === 'scalar/textbook' && ranked(row);
  const isPlain = row => !row.strategy && family(row) !== 'peer';
  const rows = rowsThatShow(view, group => group.some(isBaseline) && group.filter(isPlain).length > 1);
  if (!rows) return [note('Needs scalar/textbook beside other kernels: shadebench run')];
  const baseline = rows.find(isBaseline).ns_per_fragment;
  return [caption(view, rows[0].caseName), barChart('times as fast as scalar/textbook (higher is better)',
    rows.filter(isPlain).map(row => barOf(row, ns => baseline / ns, '×')))];
}

function sizesChart(view) {
  const sizesIn = group => new Set(group.filter(timed).map(row => row.fragments)).size;
  const richest = most([...groupBy(view.onMachine, row => row.workload).values()].map(sizesIn));
  const rows = rowsThatShow(view, group => sizesIn(group) >= Math.max(2, richest), row => row.workload)
    ?.filter(row => timed(row) && !row.strategy).sort((a, b) => a.fragments - b.fragments);
  if (!rows?.length) return [note('Needs several sizes: shadebench run --suite sizes')];
  const kernels = [...groupBy(rows, row => row.kernel).values()];
  const roofOf = row => row.roof_ns ?? (row.roof_share ? row.roof_share * row.ns_per_fragment : null);
  const roof = [...groupBy(rows.filter(roofOf), row => row.fragments)]
    .map(([x, same]) => ({x, y: throughput(least(same.map(roofOf)))}));
  return [caption(view, rows[0].workload), pointChart({
    xTitle: 'buffer size, in fragments', yTitle: THROUGHPUT, xFormat: counted,
    points: kernels.flatMap(same => same.map(row => pointOf(row, row.fragments, row === same.at(-1) ? nameOf(row) : null))),
    lines: [
      ...kernels.map(same => ({
        points: same.filter(row => !failed(row)).map(row => pointOf(row, row.fragments)),
        style: `line ${family(same[0])}`,
      })),
      {points: roof, style: 'guide'},
    ],
    legend: [...legendFor(rows), ...(roof.length ? [['roof: the same bytes, no lighting', 'guide']] : [])],
  })];
}

function strategiesChart(view) {
  const baseOf = (row, group) => group.find(other => other.kernel === `${row.isa}/precise` && ranked(other));
  const hasBase = group => row => row.strategy && baseOf(row, group);
  const rows = rowsThatShow(view, group => group.some(hasBase(group)));
  if (!rows) return [note('Not measured: shadebench run --suite strategies')];
  const bars = [...groupBy(rows.filter(hasBase(rows)), row => `${row.axis || 'strategy'} (${row.isa})`)]
    .flatMap(([heading, same]) => {
      const base = baseOf(same[0], rows);
      return [{heading}, ...[base, ...same].map(row => barOf(row, ns => base.ns_per_fragment / ns, '×'))];
    });
  return [caption(view, rows[0].caseName), barChart('times as fast as the default kernel (higher is better)', bars)];
}

function peersChart(view) {
  const isPeer = row => family(row) === 'peer';
  const rows = rowsThatShow(view, group => group.some(isPeer));
  if (!rows) return [note('Not measured: shadebench run --suite peers')];
  const shown = [winner(rows, 'fast'), winner(rows, 'precise'), ...rows.filter(row => isPeer(row) || row.tier === 'textbook')]
    .filter(Boolean).sort((a, b) => failed(a) - failed(b) || a.ns_per_fragment - b.ns_per_fragment);
  return [caption(view, rows[0].caseName), barChart(THROUGHPUT, shown.map(row => barOf(row, throughput, '')))];
}

function machinesChart(view) {
  const machines = [...groupBy(view.inCase, row => row.machine).values()];
  const bars = ['precise', 'fast'].flatMap(tier => {
    const best = machines.map(rows => winner(rows, tier)).filter(Boolean)
      .sort((a, b) => a.ns_per_fragment - b.ns_per_fragment)
      .map(row => ({
        ...barOf(row, throughput, '', row.machine),
        text: `${digits(throughput(row.ns_per_fragment))}, ${shortened(row.kernel, 20)}`,
        tip: `${row.machine}\n${tipOf(row)}`,
      }));
    return best.length ? [{heading: `best ${tier}`}, ...best] : [];
  });
  if (bars.length === 0) return [note('No native precise or fast kernel passed on this case.')];
  return [note(view.inCase[0].caseName), barChart(THROUGHPUT, bars)];
}
