// The Bode plots of the open loop, the closed loop and the controller.
import { postForFile } from '../server/api.js';
import { on, work } from '../state/work.js';
import { checkbox, labelled, select, strip, textInput } from '../widgets/controls.js';
import { element, setText, symbol } from '../widgets/dom.js';
import { ChartPanel } from './chart-panel.js';
import { pickFrequency } from './waveform.js';

const openSignals = { L: 'the open loop, from e to y', Cr: 'the reset element alone' };

const closedSignals = {
  S: 'sensitivity, from r to e',
  T: 'complementary sensitivity, from r to y',
  CS: 'control sensitivity, from r to u',
  PS: 'process sensitivity, from d to e',
};

export const methods = { exact: 'Exact', zhang: 'Zhang', saikumar: 'Saikumar', df: 'Describing function' };

export function startBodePanels() {
  const open = bodePanel('open-loop', 'open', {
    describe: () => `${work.open.signal}ₙ, ${openSignals[work.open.signal]}`,
    suffix: () => 'open',
  });
  open.setControls(signalChoice(open, openSignals), orders(open));
  startClosedLoop();

  const describe = () => 'Cₙ, the controller, from e to u';
  const { panel } = new ChartPanel('controller', 'controller', { route: 'controller', describe });
  panel.setControls(orders(panel));
}

export const methodChoice = (panel, id) =>
  select(panel.settings, 'method', methods, panel.changed, { id, 'aria-label': 'Method', title: 'Method' });

function startClosedLoop() {
  const { closed } = work;
  const panel = bodePanel('closed-loop', 'closed', {
    describe: () => `${closed.signal}ₙ, ${closedSignals[closed.signal]}. Method: ${methods[closed.method]}`,
    suffix: () => `closed-${closed.signal}-${closed.method}`,
  });
  const peakLabel = element('span');
  on(['load', 'closed'], () => setText(peakLabel, closed.signal === 'S' ? 'Pseudo-sensitivity' : 'Peak'));
  panel.node.querySelector('h2').after(methodChoice(panel, 'method'));
  panel.setControls(
    signalChoice(panel, closedSignals),
    orders(panel),
    element(
      'label',
      { title: 'The largest value of the whole signal, with all its harmonics' },
      checkbox(closed, 'peak', panel.changed, { id: 'peak' }),
      peakLabel,
    ),
  );
}

/** `loop` is open or closed. */
function bodePanel(id, loop, options) {
  const writer = format => () =>
    postForFile(`export/curves?format=${format}`, { design: work.design, ...work.sweep, ...work[loop] });
  const data = { mat: writer('mat'), csv: writer('csv') };
  const { panel } = new ChartPanel(id, loop, { route: 'bode', isShaded: true, data, ...options });
  panel.plot.onPick = ({ at }) => pickFrequency(loop, at);
  return panel;
}

function signalChoice(panel, signals) {
  const choices = Object.entries(signals).map(([name, meaning]) => [name, symbol(name, 'n'), `${name}: ${meaning}`]);
  return strip(`${panel.node.id}-signal`, 'Response', panel.settings, 'signal', choices, panel.changed);
}

const orders = ({ settings, changed }) =>
  labelled(
    'Orders',
    textInput(settings, 'orders', changed, { class: 'orders' }),
    'The orders of the harmonics to plot',
  );
