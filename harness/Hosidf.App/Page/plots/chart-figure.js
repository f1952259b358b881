// Lays the server's charts out for plotly.js: one or two panes over one x axis, with the pinned designs laid over.
import { colourOf, lookOf, openingRange, shownLines } from './chart-lines.js';
import { asText, axis, baseLayout, plotLine, spikes } from './lines.js';

/** The customary steps of a grid, by the axis' unit. */
const steps = { ' dB': [5, 10, 20, 40], '°': [15, 45, 90, 180, 360] };

export const chartFigure = (designs, regions, hidden) => (zoom, theme) => {
  const [{ chart }] = designs;
  const isPlane = chart.lines.some(line => line.hz);
  const split = chart.split ?? (chart.panes[1]?.unit === '°' ? 0.31 : 0.48);
  const domains =
    chart.panes.length === 1
      ? [[0, 1]]
      : [
          [split + 0.04, 1],
          [0, split],
        ];
  const layout = {
    ...baseLayout(theme),
    hovermode: isPlane ? 'closest' : 'x',
    xaxis: xAxis(chart, zoom.xaxis ?? (zoom.whole && !chart.x.isLog ? null : chart.x.range), theme),
    shapes: [
      ...regions.map(stretch => shade(stretch, theme.region, 'multiple resets', stretch === regions[0])),
      ...chart.gaps.map(stretch => shade(stretch, theme.gap, 'no answer', stretch === chart.gaps[0])),
      ...chart.marks.map(mark => markLine(mark, chart, theme)),
    ],
  };
  chart.panes.forEach(({ title, unit }, pane) => {
    const name = pane === 0 ? 'yaxis' : 'yaxis2';
    const range = zoom[name] ?? (zoom.whole ? null : openingRange(designs, pane));
    layout[name] = axis(theme, title, {
      domain: domains[pane],
      ...reach(range),
      ...ticks(range, unit, pane === 0 ? 8 : 5),
      ...(isPlane && spikes(theme)),
      ...(chart.isSquare && { scaleanchor: 'x' }),
    });
  });
  const data = designs.toReversed().flatMap(design =>
    shownLines(design, designs, hidden).flatMap(line => {
      const name = asText(designs.length === 1 ? line.label : `${design.label}: ${line.label}`);
      return traces(line, name, lookOf(line, theme, colourOf(design, designs, theme)));
    }),
  );
  return { data, layout };
};

const reach = range => (range ? { range: [...range] } : { autorange: true });

const xAxis = ({ x, panes }, range, theme) =>
  axis(theme, x.title, {
    type: x.isLog ? 'log' : 'linear',
    anchor: panes.length === 1 ? 'y' : 'y2',
    ...reach(range),
    ...spikes(theme),
    ...(x.isLog ? frequencyTicks(range, theme) : ticks(range, x.unit, 8)),
  });

function traces(line, name, look) {
  const first = line.y.findIndex(Boolean);
  return line.y.flatMap((y, pane) => {
    if (!y) return [];
    const common = {
      type: 'scatter',
      name,
      meta: line.label,
      yaxis: pane === 0 ? 'y' : 'y2',
      opacity: look.opacity,
      showlegend: pane === first && !line.absent && line.label !== '',
      // The values stand under the plot, since a box would hide the curves.
      hoverinfo: ['band', 'guide', 'circle', 'point'].includes(line.role) ? 'skip' : 'none',
    };
    if (line.role === 'band') return { ...common, ...outline(line.x, y, line.upTo[pane]), fillcolor: look.color };
    if (line.role === 'point') {
      return { ...common, x: line.x, y, mode: 'markers', marker: { symbol: 'cross-thin', size: 11, line: look } };
    }
    return { ...common, x: line.x, y, customdata: line.hz, line: plotLine(look), ...lonePoints(y, look) };
  });
}

/** A closed shape between two lines, for each run of points that both have. */
function outline(xs, lower, upper) {
  const [x, y] = [[], []];
  let run = [];
  for (let at = 0; at <= xs.length; at++) {
    if (lower[at] != null && upper[at] != null) {
      run.push(at);
    } else if (run.length > 0) {
      for (const one of run) [x[x.length], y[y.length]] = [xs[one], lower[one]];
      for (const one of run.reverse()) [x[x.length], y[y.length]] = [xs[one], upper[one]];
      [x[x.length], y[y.length], run] = [null, null, []];
    }
  }
  return { x, y, mode: 'none', fill: 'toself' };
}

/** A point between two gaps makes no line, so it gets a dot. */
function lonePoints(values, { color }) {
  const size = values.map((value, at) => (value !== null && values[at - 1] == null && values[at + 1] == null ? 5 : 0));
  return size.some(Boolean)
    ? { mode: 'lines+markers', marker: { size, color, opacity: 1, line: { width: 0 } } }
    : { mode: 'lines' };
}

function frequencyTicks([from, to], theme) {
  if (to - from > 8) return {};
  if (to - from < 1) return { tickformat: '.5~g', nticks: 6 };
  if (to - from < 2) return { tickformat: '.5~g', dtick: 'D2' };
  return { dtick: 1, exponentformat: 'SI', minor: { dtick: 'D1', showgrid: true, gridcolor: theme.fineGrid } };
}

/** The finest of the customary steps that gives fewer than `most` ticks. Outside their reach, plotly.js chooses. */
function ticks(range, unit, most) {
  const span = range ? range[1] - range[0] : 0;
  const dtick = span >= 2 * steps[unit]?.[0] && steps[unit].find(step => span < most * step);
  return dtick ? { dtick } : {};
}

const shade = ({ fromHz, toHz }, fillcolor, name, showlegend) => ({
  type: 'rect',
  x0: fromHz,
  x1: toHz,
  yref: 'paper',
  y0: 0,
  y1: 1,
  fillcolor,
  line: { width: 0 },
  layer: 'below',
  name,
  showlegend,
});

function markLine({ at, label }, { x, marks }, theme) {
  // Near the right edge, the label goes to the left of the line. Several labels would run into one another.
  const xanchor = Math.log10(at) > 0.25 * x.range[0] + 0.75 * x.range[1] ? 'right' : 'left';
  const text = { text: ` ${label} `, textposition: 'end', textangle: 0, xanchor, yanchor: 'top' };
  const line = { type: 'line', x0: at, x1: at, yref: 'paper', y0: 0, y1: 1, line: { color: theme.grey, width: 1 } };
  if (!label) return { ...line, layer: 'below', line: { ...line.line, dash: 'dot' } };
  return marks.length === 1 ? { ...line, label: { ...text, font: { color: theme.ink } } } : line;
}
