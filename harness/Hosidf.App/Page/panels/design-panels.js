// The charts that a design is judged by, beyond its Bode plots.
import { work } from '../state/work.js';
import { labelled, strip, textInput } from '../widgets/controls.js';
import { symbol } from '../widgets/dom.js';
import { methodChoice, methods } from './bode-panels.js';
import { ChartPanel } from './chart-panel.js';

export function startDesignPanels() {
  new ChartPanel('nyquist', 'nyquist', { route: 'nyquist', describe: () => 'Nyquist plot of L₁C₄' });
  new ChartPanel('nichols', 'nichols', { route: 'nichols', describe: () => 'Nichols plot of L₁C₄' });
  startStep('reference-step', 'referenceStep');
  startStep('disturbance-step', 'disturbanceStep');

  const { panel } = new ChartPanel('nonlinearity', 'nonlinearity', {
    route: 'nonlinearity',
    describe: () => `σ₂ and the reset risk. Method: ${methods[work.nonlinearity.method]}`,
  });
  panel.node.querySelector('h2').after(methodChoice(panel, 'nonlinearity-method'));
  const inputs = [
    ['S', 'Reference', 'Under a sine reference'],
    ['PS', 'Disturbance', 'Under a sine disturbance'],
  ];
  panel.setControls(strip('nonlinearity-input', 'Input', panel.settings, 'signal', inputs, panel.changed));

  const describe = () => 'The stability vector, the slack of a sampled loop, or the worst free run';
  new ChartPanel('stability-vector', 'vector', { route: 'stability-vector', describe, isAlone: true });
}

function startStep(id, change) {
  const settings = work[change];
  const signals = Object.entries({ y: 'output', e: 'error', u: 'control' });
  const { panel } = new ChartPanel(id, change, {
    route: 'step',
    describe: () => `${settings.key} after a step of 1 in the ${settings.input}, simulated`,
    sharedWithPins: chart => ({ milliseconds: String(chart.x.range[1]) }),
  });
  const choices = signals.map(([key, meaning]) => [key, symbol(key), `${key}: ${meaning}`]);
  const time = textInput(settings, 'milliseconds', panel.changed, { placeholder: 'auto', inputmode: 'decimal' });
  panel.setControls(
    strip(`${id}-signal`, 'Signal', settings, 'key', choices, panel.changed),
    labelled('Time (ms)', time),
  );
}
