// Lays the server's curves out as a Bode plot. `designs` lists { label, colour, bode }, the current design first.
import { asText, axis, baseLayout, colours, dashes, grey, ink, plotLine, spikes } from './lines.js';

const shades = { region: 'rgba(230, 159, 0, 0.16)', gap: 'rgba(102, 115, 128, 0.18)' };

/** Alone, a design has a colour for each order. Among others it has one colour, and the dashes tell the orders. */
export function lineOf(curve, index, colour) {
  if (curve.order === 0) return { color: colour ?? ink, width: 4.5, opacity: 0.28 };
  return { color: colour ?? colours[index], width: index === 0 ? 2 : 1.5, dash: dashes[index] };
}

export const bodeFigure = (designs, regions) => zoom => {
  const [{ bode }] = designs;
  const [decibels, degrees] = ['decibels', 'degrees'].map(name => covering(designs.map(one => one.bode.axes[name])));
  const decades = [...bode.axes.decades];
  return {
    data: designs.toReversed().flatMap(design => traces(design, designs)),
    layout: {
      ...baseLayout(),
      legend: { traceorder: 'normal' },
      xaxis: axis('Frequency (Hz)', {
        type: 'log',
        range: decades,
        anchor: 'y2',
        ...spikes,
        ...frequencyTicks(zoom.xaxis ?? decades),
        hoverformat: '.4~g',
        ticksuffix: ' Hz',
        showticksuffix: 'first',
      }),
      yaxis: axis('Magnitude (dB)', {
        domain: [0.42, 1],
        range: decibels,
        ...ticks(zoom.yaxis ?? decibels, [10, 20, 40]),
      }),
      yaxis2: axis('Phase (deg)', {
        domain: [0, 0.38],
        range: degrees,
        ...ticks(zoom.yaxis2 ?? degrees, [45, 90, 180, 360]),
      }),
      shapes: [
        ...regions.map(stretch => shade(stretch, shades.region, 'multiple resets', stretch === regions[0])),
        ...bode.gaps.map(stretch => shade(stretch, shades.gap, 'no answer', stretch === bode.gaps[0])),
        ...bode.crossovers.map(crossover => crossoverLine(crossover, bode)),
      ],
    },
  };
};

function traces({ label, colour, bode }, designs) {
  const isAlone = designs.length === 1;
  return bode.curves.flatMap((curve, index) => {
    const line = lineOf(curve, index, isAlone ? null : colours[colour]);
    const name = asText(isAlone ? curve.label : `${label}: ${curve.label}`);
    const common = {
      type: 'scatter',
      x: bode.hz,
      name,
      line: plotLine(line),
      opacity: line.opacity,
      ...lonePoints(curve),
    };
    return [
      { ...common, y: curve.decibels, showlegend: !curve.absent, hovertemplate: '%{y:.2f} dB' },
      curve.degrees && { ...common, y: curve.degrees, yaxis: 'y2', showlegend: false, hovertemplate: '%{y:.1f}°' },
    ].filter(Boolean);
  });
}

/** A point between two gaps makes no line, so it gets a dot. */
function lonePoints({ decibels }) {
  const size = decibels.map((value, at) =>
    value !== null && decibels[at - 1] == null && decibels[at + 1] == null ? 5 : 0,
  );
  return size.some(Boolean)
    ? { mode: 'lines+markers', marker: { size, opacity: 1, line: { width: 0 } } }
    : { mode: 'lines' };
}

function covering(ranges) {
  const ends = ranges.filter(Boolean).flat();
  return ends.length > 0 ? [Math.min(...ends), Math.max(...ends)] : [-90, 90];
}

function frequencyTicks([from, to]) {
  if (to - from > 8) return {};
  if (to - from < 1) return { tickformat: '.5~g', nticks: 6 };
  if (to - from < 2) return { tickformat: '.5~g', dtick: 'D2' };
  return { dtick: 1, exponentformat: 'SI', minor: { dtick: 'D1', showgrid: true, gridcolor: '#f2f4f6' } };
}

/** The finest of the customary steps that leaves room for the labels. Outside their reach, plotly.js chooses. */
const ticks = ([from, to], steps) =>
  to - from < 2 * steps[0] ? {} : { dtick: steps.find(step => to - from < 7 * step) };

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

function crossoverLine({ hz, margin }, bode) {
  // Near the right edge, the label goes to the left of the line. Several labels would run into one another.
  const xanchor = hz > bode.hz[Math.floor(0.75 * bode.hz.length)] ? 'right' : 'left';
  const label = {
    text: ` PM ${margin} `,
    textposition: 'end',
    textangle: 0,
    xanchor,
    yanchor: 'top',
    font: { color: ink },
  };
  const line = { type: 'line', x0: hz, x1: hz, yref: 'paper', y0: 0, y1: 1, line: { color: grey, width: 1 } };
  return bode.crossovers.length === 1 ? { ...line, label } : line;
}
