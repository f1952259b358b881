// One period at one frequency, predicted and simulated.
import { labelled, strip, textInput } from '../widgets/controls.js';
import { byId, element, symbol } from '../widgets/dom.js';
import { Slider } from '../form/slider.js';
import { waveFigure, waveLegend, waveReadout } from '../plots/wave-figure.js';
import { post, postForFile } from '../server/api.js';
import { Latest, paces } from '../server/latest.js';
import { edits, nameOf, on, work } from '../state/work.js';
import { summary } from './findings.js';
import { Panel } from './panel.js';
import { showCard } from './views.js';

const loops = [
  ['closed', 'Closed loop', 'Closed loop, with that plot’s method and input'],
  ['open', 'Open loop', 'Open loop'],
];
const signals = { closed: { e: 'error', y: 'output', u: 'control' }, open: { y: 'output', m: 'the element’s output' } };
const keyOfPlot = { S: 'e', PS: 'e', T: 'y', CS: 'u', L: 'y', Cr: 'm' };
const { wave } = work;

let panel;
let latest;
let frequencies = [];

/** The request that is under way or drawn, and its answer. Another signal of the same answer needs no request. */
let asked = '';
let answer = null;

const signalChoice = element('div');
const slider = new Slider({ id: 'hz-slider', 'aria-label': 'Slider for the frequency' }, hz => {
  byId('hz').value = wave.hz = hz;
  panel.changed();
});

export function startWaveform() {
  const writer = format => () => postForFile(`export/waveform?format=${format}`, { ...request(), simulate: true });
  panel = new Panel('waveform', 'wave', {
    exported: () => ({ suffix: `${wave.loop}-${wave.hz.trim()}Hz`, title: `${nameOf(work.design)}. ${answer.title}` }),
    data: { mat: writer('mat'), csv: writer('csv') },
    redraw: draw,
  });
  latest = new Latest(panel.node);
  buildControls();
  on([...edits, 'wave', 'closed', 'view'], follow);
  on(['theme'], () => answer && draw());
  summary.watch(({ sliders }) => {
    frequencies = sliders?.frequencies ?? frequencies;
    if (sliders) slider.forget();
    placeSlider();
  });
}

/** Shows the frequency that was clicked on the open or the closed loop's plot. */
export function pickFrequency(loop, hz) {
  Object.assign(wave, { loop, key: keyOfPlot[work[loop].signal], hz: String(Number(hz.toPrecision(4))) });
  buildControls();
  showCard(panel.node);
  panel.changed();
  panel.node.classList.remove('blank');
  panel.node.scrollIntoView({ block: 'nearest' });
}

function buildControls() {
  const loopChanged = () => {
    if (!(wave.key in signals[wave.loop])) wave.key = 'y';
    buildSignalChoice();
    panel.changed();
  };
  buildSignalChoice();
  panel.setControls(
    strip('wave-loop', 'Loop', wave, 'loop', loops, loopChanged),
    signalChoice,
    labelled('Frequency (Hz)', textInput(wave, 'hz', panel.changed, { id: 'hz', inputmode: 'decimal' })),
    slider.node,
  );
}

function buildSignalChoice() {
  const choices = Object.entries(signals[wave.loop]).map(([key, meaning]) => [key, symbol(key), `${key}: ${meaning}`]);
  signalChoice.replaceChildren(strip('wave-signal', 'Signal', wave, 'key', choices, panel.changed));
}

function placeSlider() {
  const next = frequencies.findIndex(stop => Number(stop) >= Number(wave.hz));
  slider.offer(frequencies.length > 0 && { stops: frequencies, at: next < 0 ? frequencies.length - 1 : next }, wave.hz);
}

function request() {
  const signal = wave.loop === 'open' ? 'L' : work.closed.signal === 'PS' ? 'PS' : 'S';
  return { design: work.design, ...work.sweep, signal, method: work.closed.method, hz: wave.hz };
}

function follow(change) {
  placeSlider();
  if (change === 'load') {
    [asked, answer] = ['', null];
    panel.showNothing('');
  }
  if (panel.node.hidden || wave.isCleared || !wave.hz.trim()) {
    latest.cancel();
    [asked, answer] = ['', null];
    panel.showProblem(null);
    panel.showNothing(
      wave.isCleared
        ? 'Cleared. Plot brings it back.'
        : 'Click a frequency on a plot, or type one, to see a period as predicted and as simulated.',
    );
  } else if (JSON.stringify(request()) !== asked) {
    asked = JSON.stringify(request());
    if (!['type', 'slide', 'replace'].includes(change)) panel.plot.forgetZoom(true);
    latest.run(update, fail, change === 'slide' ? paces.settle : paces.type);
  } else if (change === 'wave' && answer) {
    panel.plot.forgetZoom(false);
    draw();
  }
}

function fail(problem) {
  asked = '';
  panel.showProblem(problem);
}

/** The prediction is drawn first, since a simulation that does not settle can take seconds. */
async function update(signal) {
  const wanted = request();
  for (const simulate of [false, true]) {
    answer = { ...(await post('waveform', { ...wanted, simulate }, signal)), isComplete: simulate };
    panel.showProblem(null);
    await draw();
  }
}

async function draw() {
  const shown = answer.predicted ?? answer.simulated;
  if (!shown)
    return panel.showNothing(answer.isComplete ? 'There is no waveform to show.' : 'Simulating…', answer.notes);
  if (!(wave.key in shown.signals)) return;
  const drawn = answer;
  await panel.show({
    figure: waveFigure(drawn, wave.key, panel.hiddenLines),
    legend: waveLegend(drawn, wave.key, panel.hiddenLines),
    readout: point => waveReadout(drawn, wave.key, panel.hiddenLines, point),
    isCutOff: Boolean(shown.windows[wave.key]),
    notes: drawn.notes,
    description: `${wave.key}. ${drawn.title}`,
  });
}
