// The fields of a tuning problem: a goal, limits, and the parameters to vary.
import { replaceDesign } from '../state/history.js';
import { on, typed, work } from '../state/work.js';
import { checkbox, labelled, refreshControls, select, textInput } from '../widgets/controls.js';
import { byId, element, fill, keepingFocus } from '../widgets/dom.js';
import { fieldFor, markProblem } from './problems.js';

const measures = {
  peak: 'peak of',
  rms: 'RMS of',
  sigma2: 'sigma2',
  resets: 'resets',
  resetRisk: 'reset risk',
  crossover: 'crossover (Hz)',
  phaseMargin: 'phase margin (deg)',
  slack: 'slack',
  scenario: 'in a scenario',
};
const goals = {
  peak: 'least peak of',
  rms: 'least RMS of',
  sigma2: 'least sigma2',
  resets: 'fewest resets',
  resetRisk: 'least reset risk',
  crossover: 'highest crossover',
  phaseMargin: 'highest phase margin',
  slack: 'highest slack',
  scenario: 'least, in a scenario',
};
const figures = {
  peakError: 'peak error',
  rmsError: 'RMS error',
  settling: 'settling time',
  overshoot: 'overshoot',
  ma: 'MA',
  msd: 'MSD',
  peakForce: 'peak force',
  saturated: 'saturated samples',
  resets: 'resets',
};
const signals = { e: 'e', y: 'y', u: 'u' };
const inputs = { r: 'under r', d: 'under d', n: 'under n' };

/** The bound that a limit begins with, such as the usual 6 dB on the sensitivity. */
const usualBounds = {
  peak: '2',
  rms: '1.4',
  sigma2: '0.1',
  resets: '2',
  resetRisk: '0.9',
  crossover: '100',
  phaseMargin: '30',
  slack: '0.1',
  scenario: '',
};
const firstLimit = { measure: 'peak', signal: 'e', input: 'r', from: '', to: '', weight: '', bound: usualBounds.peak };

/** These are better the larger they are. */
const isOfMargins = ({ measure }) => ['crossover', 'phaseMargin', 'slack'].includes(measure);

let suggested = {};
let built = {};

on(['replace'], () => buildTuning(suggested));

/** `ranges` suggests, for each parameter that can vary, where to search. */
export function buildTuning(ranges) {
  const { tune } = work.design;
  suggested = ranges;
  const names = [...new Set([...Object.keys(ranges), ...tune.vary.map(range => range.name)])];
  const kinds = [tune.goal, ...tune.limits].map(quantity => quantity.measure);
  const shape = JSON.stringify([names, kinds, tune.vary.map(range => range.name)]);
  if (built.tune === tune && built.shape === shape) return refreshControls(byId('tune'));
  built = { tune, shape };
  keepingFocus(byId('tune'), () => {
    fill(byId('tune-goal'), quantityRow(tune.goal, goals, fieldFor('the goal', 'tune.minimise', 'tune.maximise')));
    fill(byId('tune-limits'), tune.limits.map(limitRow), baseMarginRow(tune));
    const hint = element('p', { class: 'hint' }, 'Add a parameter for each number that the search may change.');
    fill(byId('tune-vary'), names.length > 0 ? names.map(rangeRow) : hint);
  });
  const cases = tune.cases.length === 1 ? '1 other case' : `${tune.cases.length} other cases`;
  fill(byId('tune-cases'), tune.cases.length > 0 && `The limits must also hold for the loop file’s ${cases}.`);
  byId('add-limit').onclick = () => edit(({ limits }) => limits.push(firstLimit));
}

/** Says whether the problem has a place here. */
export const showTuningProblem = problem => Boolean(markProblem(byId('tune'), problem));

function edit(change) {
  const design = structuredClone(work.design);
  change(design.tune);
  replaceDesign(design);
}

function limitRow(limit, index) {
  const remove = () => {
    edit(({ limits }) => limits.splice(index, 1));
    byId('add-limit').focus();
  };
  const [sign, words] = isOfMargins(limit) ? ['≥', 'At least'] : ['≤', 'At most'];
  return quantityRow(
    limit,
    measures,
    fieldFor('a limit', `tune.limits[${index}]`),
    labelled(sign, textInput(limit, 'bound', typed, { name: 'bound', 'aria-label': words })),
    element('button', { class: 'close', 'aria-label': `Remove limit ${index + 1}`, onclick: remove }, '×'),
  );
}

function baseMarginRow(tune) {
  const field = textInput(tune, 'baseMargin', typed, { placeholder: '0.1' });
  const title = 'The base-linear loop always stays stable, with at least this distance from −1';
  const row = element('div', {}, labelled('base-linear modulus margin ≥', field, title));
  return element('div', { class: 'quantity', ...fieldFor('the margin', 'tune.base_margin') }, row);
}

function quantityRow(quantity, kinds, place, ...more) {
  const list = (key, choices, label, changed = typed) =>
    select(quantity, key, choices, changed, { name: key, 'aria-label': label });
  const text = (key, label, placeholder) =>
    textInput(quantity, key, typed, { name: key, 'aria-label': label, placeholder });
  const rebuild = () => {
    if (quantity.measure === 'scenario') Object.assign(quantity, { scenario: '', figure: 'rmsError' });
    if (kinds === measures) quantity.bound = usualBounds[quantity.measure];
    typed();
    buildTuning(suggested);
  };
  const isRun = quantity.measure === 'scenario';
  const isSweep = !isOfMargins(quantity) && !isRun;
  return element(
    'div',
    { class: 'quantity', ...place },
    element(
      'div',
      {},
      list('measure', kinds, 'Measure', rebuild),
      ['peak', 'rms'].includes(quantity.measure) && list('signal', signals, 'Signal'),
      isSweep && list('input', inputs, 'Input'),
      isRun && [text('scenario', 'Scenario', 'its name'), list('figure', figures, 'Figure')],
      more,
    ),
    isSweep &&
      element(
        'div',
        {},
        labelled('from', text('from', 'From (Hz)', 'lowest')),
        labelled('to (Hz)', text('to', 'To (Hz)', 'highest')),
        labelled(
          'weight',
          text('weight', 'Weight, in s', '1'),
          'An expression in s, whose size multiplies the measure',
        ),
      ),
  );
}

function rangeRow(name) {
  const range = work.design.tune.vary.find(one => one.name === name);
  const toggle = () =>
    edit(tune => {
      tune.vary = range ? tune.vary.filter(one => one.name !== name) : [...tune.vary, { name, ...suggested[name] }];
    });
  const end = (key, label) => textInput(range, key, typed, { 'aria-label': `${label} ${name}` });
  return element(
    'div',
    { class: range ? 'range varied' : 'range', ...fieldFor(name, `tune.vary.${name}`) },
    element('label', {}, checkbox({ range }, 'range', toggle, { 'aria-label': `Vary ${name}` }), name),
    range && [end('from', 'Lowest'), 'to', end('to', 'Highest')],
  );
}
