// The sensitivity's peak, the multiple-reset regions, the stability verdicts and the limits. They cost more than a
// plot, so they wait for a pause.
import { post } from '../server/api.js';
import { Latest, paces } from '../server/latest.js';
import { edits, on, work } from '../state/work.js';
import { byId, element, fill } from '../widgets/dom.js';
import { regions } from './findings.js';
import { showCard } from './views.js';
import { showFigure, showNotes } from './summary.js';

const conditions = { 'base-linear': 'Base-linear', 'open-loop': 'Element', 'h-beta': 'Hβ' };
const outcomes = { certified: 'certified', 'not-certified': 'not certified', unstable: 'unstable' };

export function startChecks() {
  byId('explain').addEventListener('click', () => showCard(byId('stability-vector')));

  // Apart, since an unstable loop has its verdict at once, and may take long to count its resets.
  on(edits, checker('stability', 'stability', showStability));
  on(edits, checker('sensitivity-peak', 'peak', showPeak));
  const checkLimits = checker('limit-verdicts', 'limits', showLimits);
  on(edits, change => {
    byId('limit-verdicts').hidden = work.design.tune.limits.length === 0;
    if (byId('limit-verdicts').hidden) showLimits([]);
    else checkLimits(change);
  });
  const checkRegions = checker('regions', 'regions', showRegions, () => regions.set([]));
  const drive = () => (work.closed.signal === 'PS' ? 'PS' : 'S');
  let checkedDrive;
  on([...edits, 'closed'], change => {
    if (change === 'closed' && drive() === checkedDrive) return;
    checkedDrive = drive();
    checkRegions(change, { signal: checkedDrive });
  });
}

/** The finding goes in the last child of the node `id`. `forget` is called when the last finding no longer holds. */
function checker(id, route, show, forget = () => {}) {
  const latest = new Latest(byId(id));
  const say = (text, notes) => {
    forget();
    showNotes(id, notes);
    fill(byId(id).lastElementChild, element('p', { class: 'hint' }, text));
  };
  const fail = problem => say('Unknown', problem.field == null && !problem.isUnreachable ? [problem.message] : []);
  return (change, more) => {
    const check = async signal => show(await post(route, { design: work.design, ...work.sweep, ...more }, signal));
    if (change === 'load') say('Checking…', []);
    latest.run(check, fail, paces.settle);
  };
}

function showPeak({ readings, notes }) {
  showFigure('sensitivity-peak', readings);
  showNotes('sensitivity-peak', notes);
}

function showRegions({ stretches, finding, detail, undecided }) {
  regions.set(stretches);
  showNotes('regions', undecided);
  byId('regions').title = `${finding}. ${detail}`;
  const [first, ...others] = finding.split(', ');
  const more = others.length > 1 ? `and ${others.length} more` : others.length > 0 ? `and ${others[0]}` : 'shaded';
  const shading = stretches.length > 0 && [element('i', { class: 'swatch region' }), more];
  fill(byId('regions').lastElementChild, element('dd', {}, element('b', {}, first), shading));
}

function showLimits(limits) {
  const line = ({ text, isKept }) =>
    element('p', {}, element('span', { class: isKept ? 'certified' : 'unstable' }, isKept ? 'kept' : 'broken'), text);
  showNotes('limit-verdicts', []);
  fill(byId('limit-verdicts').lastElementChild, limits.map(line));
}

function showStability(verdicts) {
  const wasOpen = id => byId(id)?.open;
  showNotes('stability', []);
  fill(
    byId('stability').lastElementChild,
    verdicts.map(({ id, name, outcome, reason }) =>
      element(
        'details',
        { id: `verdict-${id}`, class: 'verdict', open: wasOpen(`verdict-${id}`) },
        element(
          'summary',
          { title: `${name}. ${reason}` },
          element('span', {}, conditions[id] ?? name),
          element('span', { class: outcome }, outcomes[outcome]),
        ),
        element('p', { class: 'hint' }, reason),
      ),
    ),
  );
}
