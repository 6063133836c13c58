// The table of all rows. It sorts and filters them all, but shows a page at a time.

const PAGE = 200;
const statusOf = row => failed(row) ? `✕ FAILED ${row.failure}` : translated(row) ? 'pass, translated' : 'pass';

// Heading, value to sort by and, for numbers, the text to show.
const TABLE_COLUMNS = [
  ['CPU', row => row.machine],
  ['Kernel', row => row.kernel],
  ['Workload', row => row.workload],
  ['Fragments', row => row.fragments, row => counted(row.fragments)],
  ['ns per fragment', row => row.ns_per_fragment, row => digits(row.ns_per_fragment)],
  ['95% interval', row => row.ns_low, range],
  ['Speed-up', row => row.speedup, row => digits(row.speedup)],
  ['Of roof', row => row.roof_share, row => percent(row.roof_share)],
  ['Error', row => row.max_error, row => exponential(row.max_error)],
  ['Budget', row => row.budget, row => exponential(row.budget)],
  ['Verdict', statusOf],
];

function setUpTable() {
  const state = {sorted: ROWS, column: null, direction: 1, limit: PAGE};
  const filter = document.getElementById('filter'), more = document.getElementById('more');
  const body = html('tbody', {});
  const searchable = row => row.searchable ??= `${row.machine} ${row.kernel} ${row.caseName} ${statusOf(row)}`.toLowerCase();

  function draw() {
    const words = filter.value.toLowerCase().split(/\s+/).filter(Boolean);
    const matching = state.sorted.filter(row => words.every(word => searchable(row).includes(word)));
    body.replaceChildren(...matching.slice(0, state.limit).map(row =>
      html('tr', {class: failed(row) ? 'failed' : translated(row) ? 'translated' : ''},
        TABLE_COLUMNS.map(([, value, text]) => html('td', {class: text ? 'number' : ''}, (text ?? value)(row))))));
    document.getElementById('shown').textContent = `${body.children.length} of ${matching.length} rows`;
    more.hidden = matching.length <= state.limit;
  }

  function sortBy(column, heading) {
    state.direction = state.column === column ? -state.direction : 1;
    state.column = column;
    const value = TABLE_COLUMNS[column][1];
    state.sorted = [...ROWS].sort((first, second) => {
      const a = value(first), b = value(second);
      return (a === null) - (b === null) || state.direction * ((a > b) - (a < b));
    });
    for (const other of heading.parentNode.children) other.removeAttribute('aria-sort');
    heading.setAttribute('aria-sort', state.direction > 0 ? 'ascending' : 'descending');
    draw();
  }

  const headings = TABLE_COLUMNS.map(([name, , text], column) => {
    const heading = html('th', {class: text ? 'number' : ''}, html('button', {type: 'button'}, name));
    heading.onclick = () => sortBy(column, heading);
    return heading;
  });
  filter.oninput = () => { state.limit = PAGE; draw(); };
  more.onclick = () => { state.limit *= 4; draw(); };
  document.querySelector('#rows .scroll').append(html('table', {}, html('thead', {}, html('tr', {}, headings)), body));
  draw();
}
