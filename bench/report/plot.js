// Drawing: elements, axes and the two kinds of chart. Text only ever enters as text nodes.

const WIDTH = 960;

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children.flat().filter(child => child !== null));
  return node;
}
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);

// The parser knows SVG's namespace, which spares the page from containing any address.
const SVG = new DOMParser().parseFromString('<svg></svg>', 'text/html').body.firstChild.namespaceURI;
const svg = (tag, attributes, ...children) => fill(document.createElementNS(SVG, tag), attributes, children);
const label = (x, y, text, anchor = 'start', style = '') =>
  svg('text', {x, y, 'text-anchor': anchor, class: style}, text);
const note = text => html('p', {class: 'note'}, text);

const digits = value => value === null ? '' : String(Number(value.toPrecision(3)));
const exponential = value => value === null ? '' : value.toExponential(1);
const percent = value => value === null ? '' : `${Math.round(100 * value)}%`;
const shortened = (text, most) => text.length > most ? `${text.slice(0, most - 1)}…` : text;
const least = values => values.reduce((a, b) => Math.min(a, b), Infinity);
const most = values => values.reduce((a, b) => Math.max(a, b), -Infinity);

function counted(value) {
  const [unit, suffix] = [[1e9, 'G'], [1e6, 'M'], [1e3, 'k']].find(([size]) => value % size === 0) ?? [1, ''];
  return value / unit + suffix;
}

function linearScale(values, from, to) {
  const top = most(values) || 1;
  const power = 10 ** Math.floor(Math.log10(top / 4));
  const step = power * [1, 2, 5, 10].find(factor => top / (power * factor) <= 8);
  const ticks = Array.from({length: Math.ceil(top / step) + 1}, (_, i) => i * step);
  return {ticks, at: value => from + (to - from) * value / ticks.at(-1)};
}

function logScale(values, from, to) {
  const low = Math.log10(least(values)) - 0.15, high = Math.log10(most(values)) + 0.15;
  const factors = high - low > 4 ? [1] : high - low > 1 ? [1, 2, 5] : [1, 1.5, 2, 3, 5, 7];
  const ticks = [];
  for (let power = Math.floor(low); power <= high; power += Math.ceil((high - low) / 12)) {
    ticks.push(...factors.map(factor => Number(`${factor}e${power}`)));
  }
  return {
    ticks: ticks.filter(tick => Math.log10(tick) >= low && Math.log10(tick) <= high),
    at: value => from + (to - from) * (Math.log10(value) - low) / (high - low),
  };
}

function bottomAxis(scale, top, bottom, middle, title, format) {
  return [
    ...scale.ticks.flatMap(tick => [
      svg('line', {x1: scale.at(tick), x2: scale.at(tick), y1: top, y2: bottom, class: 'grid'}),
      label(scale.at(tick), bottom + 16, format(tick), 'middle', 'quiet'),
    ]),
    label(middle, bottom + 38, title, 'middle'),
  ];
}

const chart = (title, height, ...children) =>
  svg('svg', {viewBox: `0 0 ${WIDTH} ${height}`, role: 'img', 'aria-label': title}, ...children);

// Each bar is {name, style, value, low, high, text, tip}, or {heading}.
function barChart(title, bars) {
  const left = 310, right = WIDTH - 190, pitch = 22, bottom = 6 + bars.length * pitch;
  const scale = linearScale(bars.map(bar => bar.high ?? bar.value ?? 0), left, right);
  const drawn = bars.map((bar, i) => {
    const y = 6 + (i + 0.5) * pitch;
    if (bar.heading) return label(0, y + 5, shortened(bar.heading, 110), 'start', 'heading');
    const end = scale.at(bar.value ?? 0), hasInterval = bar.low != null && bar.high != null;
    return svg('g', {class: bar.style},
      svg('title', {}, bar.tip),
      label(left - 8, y + 4, shortened(bar.name, 42), 'end'),
      svg('rect', {x: left, y: y - 7, width: end - left, height: 14, class: 'mark'}),
      hasInterval ? svg('path', {
        d: `M${scale.at(bar.low)} ${y - 4}v8m0 -4H${scale.at(bar.high)}m0 -4v8`, class: 'whisker',
      }) : null,
      label((hasInterval ? Math.max(end, scale.at(bar.high)) : end) + 8, y + 4, bar.text));
  });
  return chart(title, bottom + 46, bottomAxis(scale, 0, bottom, (left + right) / 2, title, digits), drawn);
}

// Shape repeats what colour says.
const SHAPES = {
  precise: 'm-5 0a5 5 0 1 0 10 0a5 5 0 1 0 -10 0', fast: 'm0 -6l6 10h-12z', textbook: 'm-4.5 -4.5h9v9h-9z',
  peer: 'm0 -6l6 6l-6 6l-6 -6z', other: 'm0 6l6 -10h-12z', failed: 'm-5 -5l10 10m0 -10l-10 10',
};

function mark(x, y, style) {
  const shape = style.includes('failed') ? SHAPES.failed : SHAPES[style.split(' ')[0]];
  return svg('path', {d: `M${x} ${y}${shape}`, class: 'mark'});
}

// Beside its point if there is room, else not at all: the tooltip still names it.
function placeLabel(taken, x, y, text) {
  const width = 7.2 * text.length;
  const sides = [[9, 4], [-9 - width, 4], [6, -9], [6, 18], [-6 - width, -9], [-6 - width, 18]];
  for (const [dx, dy] of sides) {
    const box = {x: x + dx, y: y + dy - 11, width, height: 13};
    const collides = taken.some(other => box.x < other.x + other.width && other.x < box.x + width &&
                                         box.y < other.y + other.height && other.y < box.y + box.height);
    if (!collides && box.x > 75 && box.x + width < WIDTH) {
      taken.push(box);
      return label(dx < 0 ? box.x + width : box.x, y + dy, text, dx < 0 ? 'end' : 'start');
    }
  }
  return null;
}

// Logarithmic on both axes. Points are {x, y, low, high, style, name, tip}, with the interval along
// y; lines are {points, style}; the legend is [text, style] pairs.
function pointChart({xTitle, yTitle, xFormat, points, lines, legend}) {
  const left = 75, right = WIDTH - 150, top = 34, bottom = 420;
  const all = [...points, ...lines.flatMap(line => line.points)];
  const xs = logScale(all.map(point => point.x), left, right);
  const ys = logScale(all.flatMap(point => [point.low ?? point.y, point.high ?? point.y]), bottom, top);
  const taken = points.map(point => ({x: xs.at(point.x) - 6, y: ys.at(point.y) - 6, width: 12, height: 12}));
  let legendX = left;
  return chart(`${yTitle} against ${xTitle}`, bottom + 46,
    bottomAxis(xs, top, bottom, (left + right) / 2, xTitle, xFormat),
    ys.ticks.flatMap(tick => [
      svg('line', {x1: left, x2: right, y1: ys.at(tick), y2: ys.at(tick), class: 'grid'}),
      label(left - 6, ys.at(tick) + 4, digits(tick), 'end', 'quiet'),
    ]),
    svg('g', {transform: `translate(16 ${(top + bottom) / 2}) rotate(-90)`}, label(0, 0, yTitle, 'middle')),
    legend.map(([text, style]) => {
      const x = legendX;
      legendX += 7.5 * text.length + 46;
      const key = style === 'guide' ? svg('path', {d: `M${x - 8} 14h22`, class: 'guide'}) : mark(x + 5, 14, style);
      return svg('g', {class: style === 'guide' ? '' : style}, key, label(x + 18, 18, text));
    }),
    lines.map(line => svg('polyline', {
      points: line.points.map(point => `${xs.at(point.x)},${ys.at(point.y)}`).join(' '), class: line.style,
    })),
    points.map(point => {
      const x = xs.at(point.x), y = ys.at(point.y);
      return svg('g', {class: point.style},
        svg('title', {}, point.tip),
        mark(x, y, point.style),
        point.low != null && point.high != null
          ? svg('path', {d: `M${x - 3} ${ys.at(point.low)}h6m-3 0V${ys.at(point.high)}m-3 0h6`, class: 'whisker'})
          : null,
        point.name ? placeLabel(taken, x, y, point.name) : null);
    }));
}
