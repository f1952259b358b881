// The steady state of a signal as a chart: predicted and simulated above, and the error between them below.
import { element } from '../widgets/dom.js';
import { chartFigure } from './chart-figure.js';
import { chartReadout } from './chart-legend.js';
import { legendEntry, legendSwitch, lineSample } from './lines.js';
import { currentTheme } from './theme.js';

/** Past this many, the resets' dotted lines would grey the plot out. */
const mostResetLines = 60;

const marks = {
  predicted: { symbol: 'triangle-down', glyph: '▼', height: 0.975 },
  simulated: { symbol: 'triangle-up', glyph: '▲', height: 0.025 },
};

function chartOf(answer, key, theme) {
  const first = answer.predicted ?? answer.simulated;
  const line = (label, wave, signal, look) => {
    if (!wave) return null;
    const y = wave === answer.error ? [null, wave.signals[signal]] : [wave.signals[signal]];
    return { label, role: 'own', wave, look, x: wave.times, y };
  };

  // The output should follow the reference. Beside any other signal, the input would only spoil the scale.
  const lines = [
    line('input', answer.isDrivenByReference && key === 'y' && first, 'drive', { color: theme.zero, width: 1 }),
    line('predicted', answer.predicted, key, { color: theme.colours[0], width: 2.5 }),
    line('simulated', answer.simulated, key, { color: theme.colours[1], width: 2, dash: '6,5' }),
    line('predicted − simulated', answer.error, key, { color: theme.ink, width: 1.2 }),
  ].filter(Boolean);
  const [range, reach] = [first.windows[key] ?? [0, first.times.at(-1)], answer.errorReach[key]];
  const resets = first.resets.filter(at => at >= range[0] && at <= range[1]);
  const error = (answer.error || !answer.isComplete) && { title: 'Error', unit: '', range: reach && [-reach, reach] };
  return {
    x: { title: `Time (${answer.unit})`, unit: ` ${answer.unit}`, range },
    panes: [{ title: key, unit: '' }, error].filter(Boolean),
    split: 0.27,
    lines,
    gaps: [],
    marks: resets.length > mostResetLines ? [] : resets.map(at => ({ at })),
  };
}

export const waveFigure = (answer, key, hidden) => (zoom, theme) => {
  const chart = chartOf(answer, key, theme);
  const { data, layout } = chartFigure([{ chart }], [], hidden)(zoom, theme);
  const marked = chart.lines.filter(({ label }) => marks[label] && !hidden.has(label));
  const yaxis3 = { overlaying: 'y', range: [0, 1], visible: false, fixedrange: true };
  const margin = { ...layout.margin, l: 70 };
  return { data: [...data, ...marked.map(resetMarks)], layout: { ...layout, margin, yaxis3 } };
};

export function waveLegend(answer, key, hidden) {
  const resets = ({ resets: { length }, periods }) =>
    (length === 1 ? '1 reset' : `${length || 'no'} resets`) + (periods > 1 ? ` in ${periods} periods` : '');
  const words = ({ label: name, wave }) =>
    wave === answer.error
      ? element('span', { id: 'agreement' }, `RMS error ${answer.agreement[key]}`)
      : !marks[name]
        ? name
        : [`${name}: peak ${wave.peaks[key]},`, element('span', { class: name }, marks[name].glyph), resets(wave)];
  return [
    element('b', {}, answer.title),
    element(
      'div',
      {},
      chartOf(answer, key, currentTheme()).lines.map(line =>
        legendSwitch(line.label, hidden, lineSample(line.look), words(line)),
      ),
      !answer.isComplete && legendEntry(null, 'Simulating…'),
    ),
    answer.caption && element('p', { class: 'caption' }, answer.caption),
  ];
}

export const waveReadout = (answer, key, hidden, point) =>
  chartReadout([{ chart: chartOf(answer, key, currentTheme()) }], hidden, point);

const resetMarks = ({ label: name, wave, look }) => ({
  type: 'scatter',
  mode: 'markers',
  name: `${name} resets`,
  x: wave.resets,
  y: wave.resets.map(() => marks[name].height),
  yaxis: 'y3',
  marker: { symbol: marks[name].symbol, size: 9, color: look.color },
  hoverinfo: 'skip',
  cliponaxis: false,
});
