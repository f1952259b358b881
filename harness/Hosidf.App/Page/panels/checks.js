// The multiple-reset regions and the stability verdicts. They cost more than a plot, so they wait for a pause.
import { byId, element, fill } from '../dom.js';
import { post } from '../server/api.js';
import { Latest, paces } from '../server/latest.js';
import { edits, on, work } from '../state/work.js';
import { regions } from './findings.js';

const conditions = { 'base-linear': 'Base-linear loop', 'open-loop': 'Open-loop element', 'h-beta': 'Hβ condition' };
const outcomes = { certified: '✓ certified', 'not-certified': '? not certified', unstable: '✕ unstable' };
const finding = id => byId(id).querySelector('.finding');

export function startChecks() {
  const latest = new Latest(byId('regions'), byId('stability'));
  const drive = () => (work.closed.signal === 'PS' ? 'PS' : 'S');
  let checkedDrive;
  const check = async signal => {
    const found = await post('checks', { design: work.design, ...work.sweep, signal: checkedDrive }, signal);
    showRegions(found);
    showStability(found.stability);
    regions.set(found.regions);
  };
  on([...edits, 'closed'], change => {
    if (change === 'closed' && drive() === checkedDrive) return;
    if (change === 'load') forget();
    checkedDrive = drive();
    latest.run(check, fail, change === 'load' ? paces.now : paces.settle);
  });
}

function forget() {
  regions.set([]);
  for (const id of ['regions', 'stability']) fill(finding(id), element('p', { class: 'hint' }, 'Checking…'));
}

function fail(problem) {
  regions.set([]);
  const text = problem.field == null ? problem.message : 'Unknown until the error is put right.';
  for (const id of ['regions', 'stability']) fill(finding(id), element('p', { class: 'hint' }, text));
}

function showRegions(found) {
  fill(
    finding('regions'),
    element(
      'p',
      {},
      found.regions.length > 0 && element('i', { class: 'swatch region' }),
      element('b', {}, found.finding),
    ),
    element('p', { class: 'hint' }, found.detail),
    found.undecided.map(text => element('p', { class: 'note' }, text)),
  );
}

function showStability(verdicts) {
  const wasOpen = id => finding('stability').querySelector(`#${id}`)?.open;
  fill(
    finding('stability'),
    verdicts.map(({ id, name, outcome, reason }) =>
      element(
        'details',
        { id: `verdict-${id}`, class: 'verdict', open: wasOpen(`verdict-${id}`) },
        element(
          'summary',
          { title: reason },
          element('span', {}, conditions[id] ?? name),
          element('span', { class: outcome }, outcomes[outcome]),
        ),
        element('p', { class: 'hint' }, reason),
      ),
    ),
  );
}
