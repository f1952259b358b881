// What stands under a chart: its legend, or the values under the pointer.
import { element, withSubscripts } from '../widgets/dom.js';
import { colourOf, isCompared, lookOf, openingRange, shownLines } from './chart-lines.js';
import { legendEntry, legendSwitch, lineSample, nearestIndex, reading } from './lines.js';
import { currentTheme } from './theme.js';

export function chartLegend(designs, regions, hidden) {
  const [{ chart }, isAlone, theme] = [designs[0], designs.length === 1, currentTheme()];
  const caption = chart.progress ?? chart.caption;
  const swatch = kind => element('i', { class: `swatch ${kind}` });
  const named = chart.lines.filter((line, at) => line.label && chart.lines.findIndex(isLike(line)) === at);
  return [
    named.map(line => {
      const sample = lineSample(lookOf(line, theme, isAlone ? null : theme.ink));
      return legendSwitch(line.label, hidden, sample, withSubscripts(line.label + absence(line, designs)));
    }),
    regions.length > 0 && legendEntry(swatch('region'), 'multiple resets'),
    chart.gaps.length > 0 && legendEntry(swatch('gap'), 'no answer'),
    !isAlone &&
      element(
        'div',
        {},
        designs.map(({ label, colour }) =>
          legendSwitch(`design ${label}`, hidden, lineSample({ color: theme.colours[colour], width: 3 }), label),
        ),
      ),
    caption && element('p', { class: 'caption' }, isAlone ? caption : `${designs[0].label}: ${caption}`),
  ];
}

/** Of one design, every line at the pointer's frequency or time. Of several, the nearest line of each. */
export function chartReadout(designs, hidden, { at, meta }) {
  const [{ chart }, theme] = [designs[0], currentTheme()];
  const isPlane = chart.lines.some(line => line.hz);
  const entry = (design, line) => {
    const index = nearestIndex(line.hz ?? line.x, at);
    const values = chart.panes.map(({ unit }, pane) => [wrapped(line.y[pane]?.[index], unit), unit]);
    const known = [...(isPlane ? [[line.x[index], chart.x.unit]] : []), ...values].filter(([value]) => value != null);
    const sample = lineSample(lookOf(line, theme, colourOf(design, designs, theme)));
    const label = designs.length === 1 ? withSubscripts(line.label) : design.label;
    const text = known.map(([value, unit]) => reading(value, unit)).join(', ');
    return text && legendEntry(sample, label, element('b', {}, text));
  };
  const isRead = line =>
    designs.length === 1 ? isCompared(line) || ['base', 'model'].includes(line.role) : line.label === meta;
  return [
    element(
      'b',
      {},
      designs.length > 1 ? withSubscripts(`${meta} at `) : 'At ',
      reading(at, isPlane ? ' Hz' : chart.x.unit),
    ),
    designs.map(design =>
      shownLines(design, designs, hidden)
        .filter(isRead)
        .map(line => entry(design, line)),
    ),
  ];
}

/** A curve's phase runs on through whole turns. Its reading is the tool's, from -180 to 180 degrees. */
const wrapped = (value, unit) => (unit === '°' && value != null ? value - 360 * Math.round(value / 360) : value);

const isLike = line => other => other.label === line.label;

/** Why a line of the legend cannot be seen, if so. */
function absence(line, designs) {
  const all = designs.flatMap(({ chart }) => chart.lines.filter(isLike(line)));
  if (all.every(one => one.absent)) return ` (${line.absent})`;
  const [lowest] = openingRange(designs, 0) ?? [];
  const isBelow = one => one.y[0]?.every(value => value === null || value < lowest);
  return isCompared(line) && all.every(isBelow) && lowest !== undefined ? ' (far below)' : '';
}
