// Puts the page together.

const SECTIONS = {
  winners: winnersTable, pareto: paretoChart, isa: isaChart, sizes: sizesChart,
  strategies: strategiesChart, peers: peersChart, machines: machinesChart,
};
const caseChooser = document.getElementById('case'), machineChooser = document.getElementById('machine');

function drawSections() {
  const machine = machineChooser.value;
  const view = {machine, onMachine: BY_MACHINE.get(machine), inCase: BY_CASE.get(caseChooser.value)};
  for (const [id, draw] of Object.entries(SECTIONS)) {
    document.querySelector(`#${id} > div`).replaceChildren(...draw(view));
  }
}

// The case that most CPUs share, with the most default kernels, at the largest size.
function openingCase() {
  const scored = [...BY_CASE].map(([name, rows]) => ({
    name, machines: new Set(rows.map(row => row.machine)).size,
    kernels: rows.filter(row => !row.strategy).length, fragments: rows[0].fragments,
  }));
  return scored.sort((a, b) => b.machines - a.machines || b.kernels - a.kernels || b.fragments - a.fragments)[0].name;
}

function setUpChooser(chooser, names, chosen) {
  for (const name of names) chooser.append(html('option', {value: name}, name));
  chooser.value = chosen;
  chooser.onchange = drawSections;
}

function describeFiles() {
  const plural = (count, noun) => `${count} ${noun}${count === 1 ? '' : 's'}`;
  document.getElementById('overview').textContent = `Phong and Blinn lighting: ${plural(ROWS.length, 'measurement')} ` +
    `of ${plural(BY_CASE.size, 'case')} on ${plural(BY_MACHINE.size, 'CPU')}. ` +
    'Each error was measured on the data that was timed.';
  const failures = ROWS.filter(failed).length, alarm = document.getElementById('alarm');
  alarm.hidden = failures === 0;
  alarm.textContent = `✕ ${plural(failures, 'row')} failed validation. Filter the table by "failed" to see which.`;
}

const theme = document.documentElement.classList;
theme.toggle('dark', matchMedia('(prefers-color-scheme: dark)').matches);
document.getElementById('theme').onclick = () => theme.toggle('dark');
describeFiles();
setUpChooser(caseChooser, BY_CASE.keys(), openingCase());
setUpChooser(machineChooser, BY_MACHINE.keys(), BY_CASE.get(caseChooser.value)[0].machine);
drawSections();
setUpTable();
