// Which lines of a chart show, and how each looks. `designs` lists { label, colour, chart }, the current one first.
import { dashes } from './lines.js';

/** The roles of the lines that a pinned design adds. The others, such as limits, are the current design's alone. */
const compared = ['own', 'peak'];

/** The lines of a design, without those that the legend has hidden. */
export function shownLines(design, designs, hidden) {
  if (designs.length > 1 && hidden.has(`design ${design.label}`)) return [];
  return design.chart.lines.filter(
    line => !hidden.has(line.label) && (design === designs[0] || compared.includes(line.role)),
  );
}

export const isCompared = line => compared.includes(line.role);

/** Alone, a design has a colour for each line. Among others it has one `colour`, and the dashes tell its lines. */
export function lookOf({ role, index, look }, theme, colour) {
  const looks = {
    own: { color: colour ?? theme.colours[index], width: index === 0 ? 2 : 1.5, dash: dashes[index] },
    peak: { color: colour ?? theme.ink, width: 4.5, opacity: 0.3 },
    model: { color: theme.colours[1], width: 1.6 },
    base: { color: theme.grey, width: 1.4, dash: '5,3' },
    guide: { color: theme.grey, width: 1, dash: '2,3' },
    circle: { color: theme.ink, width: 1, opacity: 0.7 },
    limit: { color: theme.limit, width: 1.6, dash: '10,3' },
    band: { color: theme.colours[0], width: 9, opacity: 0.2 },
    point: { color: theme.limit, width: 2 },
  };
  return look ?? looks[role];
}

export const colourOf = (design, designs, theme) => (designs.length > 1 ? theme.colours[design.colour] : null);

/** The range that a pane opens on, which holds those of all the designs. */
export function openingRange(designs, pane) {
  const ends = designs.flatMap(({ chart }) => chart.panes[pane].range ?? []);
  return ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : null;
}

/** Whether the opening view leaves some of the data out. */
export function isCutOff(designs) {
  return designs[0].chart.panes.some((_, pane) => {
    const [from, to] = openingRange(designs, pane) ?? [];
    const isOutside = value => value !== null && (value < from || value > to);
    return designs.some(({ chart }) => chart.lines.some(line => isCompared(line) && line.y[pane]?.some(isOutside)));
  });
}
