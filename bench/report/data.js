// The rows, and what they mean.

function groupBy(items, keyOf) {
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.has(key)) groups.get(key).push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

function readRows() {
  const columns = JSON.parse(document.getElementById('data').textContent);
  for (const values of Object.values(columns)) {
    if (typeof values[0] !== 'string') continue;
    values.forEach((value, i) => { if (value === 0) values[i] = values[i - 1]; });
  }
  const names = Object.keys(columns);
  return columns.kernel.map((_, i) => Object.fromEntries(names.map(name => [name, columns[name][i]])));
}

function nameMachines(rows) {
  for (const row of rows) row.machine = (row.cpu || 'unknown CPU') + (row.label ? ` · ${row.label}` : '');
  for (const same of groupBy(rows, row => row.machine).values()) {
    if (same.every(row => row.compiler === same[0].compiler)) continue;
    for (const row of same) row.machine += ` · ${row.compiler}`;
  }
}

function nameCase(row) {
  const parts = [row.model, row.scene, row.input];
  if (row.shading && row.shading !== 'phong') parts.push(row.shading);
  if (row.shininess !== null) parts.push(`shininess ${row.shininess}`);
  if (row.threads !== 1) parts.push(`${row.threads} threads`);
  row.workload = parts.join(', ');
  row.caseName = `${row.workload}, ${counted(row.fragments)} fragments`;
}

const ROWS = readRows();
nameMachines(ROWS);
ROWS.forEach(nameCase);

const failed = row => row.verdict !== 'pass';
const translated = row => row.execution === 'translated';
const ranked = row => !failed(row) && !translated(row);
const timed = row => row.ns_per_fragment !== null;
const throughput = nanoseconds => nanoseconds ? 1000 / nanoseconds : null;
const quickest = rows => rows.reduce((best, row) => !best || row.ns_per_fragment < best.ns_per_fragment ? row : best, null);
const winner = (rows, tier) => quickest(rows.filter(row => ranked(row) && row.tier === tier));
const family = row => row.kernel.startsWith('peer/') ? 'peer'
  : ['precise', 'fast', 'textbook'].includes(row.tier) ? row.tier : 'other';
const styleOf = row => family(row) + (failed(row) ? ' failed' : translated(row) ? ' translated' : '');
const nameOf = row => (failed(row) ? '✕ ' : '') + row.kernel + (translated(row) ? ' (translated)' : '');
const range = row => row.ns_low === null ? '' : `${digits(row.ns_low)}–${digits(row.ns_high)}`;

function tipOf(row) {
  const time = timed(row) ? `${digits(row.ns_per_fragment)} ns per fragment ${range(row)}` : 'not timed';
  return `${nameOf(row)}\n${row.caseName}\n${time}\nerror ${exponential(row.max_error)}, ` +
    `budget ${exponential(row.budget)}${failed(row) ? `\nFAILED ${row.failure}` : ''}`;
}

// Of repeated measurements the charts never take the luckiest. They take the run with most kernels
// on the case, so that ratios come from one run, and of those the latest. The table keeps them all.
function chooseAmong(same) {
  const latest = same.reduce((best, row) => row.timestamp >= best.timestamp ? row : best);
  if (failed(latest)) return latest;
  return same.reduce((best, row) =>
    row.company > best.company || (row.company === best.company && row.timestamp > best.timestamp) ? row : best, latest);
}

for (const run of groupBy(ROWS, row => JSON.stringify([row.machine, row.caseName, row.timestamp])).values()) {
  for (const row of run) row.company = run.length;
}
const CURRENT = [...groupBy(ROWS, row => JSON.stringify([row.machine, row.caseName, row.kernel])).values()]
  .map(chooseAmong);
const BY_MACHINE = groupBy(CURRENT, row => row.machine);
const BY_CASE = groupBy(CURRENT, row => row.caseName);
