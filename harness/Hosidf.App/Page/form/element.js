// The reset element and its γ.
import { textInput } from '../widgets/controls.js';
import { byId, element, fill, symbol } from '../widgets/dom.js';
import { announce, typed, work } from '../state/work.js';
import { blockEditor, line } from './blocks.js';
import { numberRow } from './numbers.js';
import { fieldFor } from './problems.js';
import { Slider } from './slider.js';

const block = {
  key: 'reset',
  letter: 'C',
  index: 'r',
  role: 'its base-linear dynamics',
  blank: 'such as 1/(s/100 + 1)',
  fieldKey: ['reset', 'reset.base'],
  forms: {
    expression: 'expression',
    coefficients: 'num / den',
    matrices: 'matrices',
    cglp: 'CgLp',
    higs: 'HIGS',
    none: 'none',
  },
};

let sliders = [];
let entries = [];

export function buildElement() {
  const { design } = work;
  const title = 'The factor on the state at a reset: 0 clears it, 1 leaves it. A list gives one for each state.';
  const gamma = element(
    'div',
    { id: 'gamma', class: 'parameter', ...fieldFor('γ', 'reset.gamma') },
    element('label', { for: 'gamma-text', title }, symbol('γ')),
    textInput(design, 'gamma', typed, { id: 'gamma-text', 'aria-label': 'gamma', title }),
    element('div', { id: 'gamma-sliders' }),
  );
  const { form } = design.reset;
  const after = element(
    'div',
    {
      title: 'A linear filter behind the element, which the path of C2 goes round',
      ...fieldFor('after', 'reset.after'),
    },
    line(design, 'after', 'Filter after the element', '1'),
  );
  gamma.hidden = ['none', 'higs'].includes(form);
  sliders = [];
  fill(
    byId('element'),
    form === 'cglp'
      ? blockEditor({ ...block, role: 'constant gain, lead in phase' }, design.reset, cglpFields(design.cglp))
      : form === 'higs'
        ? blockEditor({ ...block, role: 'hybrid integrator-gain system' }, design.reset, higsFields(design.higs))
        : blockEditor(block, design.reset),
    (form === 'cglp' ? design.after : form !== 'none') && after,
    gamma,
    !gamma.hidden && guardFields(design.guards),
  );
}

function higsFields(higs) {
  const row = (key, label, title) =>
    numberRow(higs, key, { id: `higs-${key}`, label, title, fieldKey: `reset.higs.${key}` });
  return [
    row('hz', 'Integrator (Hz)', 'Where the gain of its integrator is 1'),
    row('gain', 'Gain', 'Its output stays between 0 and this times its input'),
  ];
}

function guardFields(guards) {
  const row = (key, fileKey, label, title) =>
    numberRow(guards, key, { id: `guard-${key}`, label, title, fieldKey: `reset.${fileKey}` });
  return element(
    'details',
    { open: Boolean(guards.deadBand || guards.dwell) },
    element('summary', {}, 'Dead band and dwell'),
    row('deadBand', 'dead_band', 'Dead band', 'How far from zero the trigger must go between two resets, on a clock'),
    row('dwell', 'dwell', 'Dwell (s)', 'The least time between two resets, on a clock'),
  );
}

function cglpFields(cglp) {
  const row = (key, fileKey, label, title) =>
    numberRow(cglp, key, { id: `cglp-${key}`, label, title, fieldKey: `reset.cglp.${fileKey}` });
  return [
    row('lead', 'lead_deg', 'Lead (deg)', 'The phase lead of the first harmonic'),
    row('hz', 'hz', 'Frequency (Hz)', 'Where that lead is wanted, usually at the crossover'),
    row('corner', 'corner_hz', 'Corner (Hz)', 'Where the lead begins'),
    element('p', { class: 'hint', 'data-fact': 'reset.cglp' }),
  ];
}

export function offerGammaSliders({ gamma, gammaEntries }) {
  entries = gammaEntries;
  if (sliders.length !== gamma.length) {
    const label = index => (gamma.length > 1 ? `Slider for gamma of state ${index + 1}` : 'Slider for gamma');
    sliders = gamma.map((_, index) => new Slider({ 'aria-label': label(index) }, text => slide(index, text)));
    fill(
      byId('gamma-sliders'),
      sliders.map(slider => slider.node),
    );
  }
  sliders.forEach((slider, index) => slider.offer(gamma[index], entries[index]));
}

function slide(index, text) {
  entries[index] = text;
  byId('gamma-text').value = work.design.gamma = entries.join(', ');
  announce('slide');
}
