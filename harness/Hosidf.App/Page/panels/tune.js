// The search for better parameters: its start and stop, its progress, and what it found.
import { buildTuning, showTuningProblem } from '../form/tuning.js';
import { follow, post } from '../server/api.js';
import { whileBusy } from '../server/latest.js';
import { keep, replaceDesign } from '../state/history.js';
import { announce, edits, nameOf, on, work } from '../state/work.js';
import { byId, element, fill, setText } from '../widgets/dom.js';
import { notify, reporting } from '../widgets/notices.js';
import { summary } from './findings.js';
import { pin } from './pins.js';

/** The search that is under way: { id, isOfAnotherLoop }. */
let run = null;

/** The design that the result on the screen describes, as JSON, once it has been taken. */
let taken = null;

export function startTune() {
  byId('tune-start').addEventListener('click', () => (run ? stop() : whileBusy(search)));
  on(['load'], () => {
    if (run) {
      run.isOfAnotherLoop = true;
      stop();
    }
    fill(byId('tune-result'));
    buildTuning({});
  });
  on(edits, () => {
    if (taken === null || taken === JSON.stringify(work.design)) return;
    taken = null;
    fill(byId('tune-result'));
  });
  addEventListener('beforeunload', event => run && event.preventDefault());
  summary.watch(({ sliders, tuningProblem }) => {
    if (sliders) buildTuning(sliders.ranges);
    showTuningProblem(tuningProblem);
  });
}

const stop = reporting(() => {
  setText(byId('tune-start'), 'Stopping…');
  return post(`tune/stop?id=${run.id}`, {});
});

async function search() {
  const sent = JSON.stringify(work.design);
  [run, taken] = [{ id: crypto.randomUUID() }, null];
  showRunning(true);
  fill(byId('tune-result'));
  try {
    const request = { design: work.design, id: run.id, effort: Number(byId('tune-effort').value) };
    await follow('tune', request, undefined, answer => {
      byId('tune-progress').value = answer.fraction;
      setText(byId('tune-stage'), answer.stage);
      if (answer.findings) (run.isOfAnotherLoop ? keepResult : showResult)(answer, sent);
    });
  } catch (problem) {
    if (!run.isOfAnotherLoop && !showTuningProblem(problem)) notify(problem.message);
  } finally {
    run = null;
    showRunning(false);
  }
}

function showRunning(isRunning) {
  setText(byId('tune-start'), isRunning ? 'Stop' : 'Tune');
  setText(byId('tune-stage'), '');
  byId('tune-effort').hidden = isRunning;
  Object.assign(byId('tune-progress'), { hidden: !isRunning, value: 0 });
}

function keepResult({ design }) {
  if (!design) return;
  keep(design);
  announce('saved');
  notify(`The search on ${nameOf(design)} has stopped. Its best design is kept under Load.`);
}

/** The result takes the design's place at once, unless that would undo edits made during the search. */
function showResult({ design, findings, rival }, sent) {
  const take = () => {
    replaceDesign(design, JSON.stringify(design) === sent ? 'No parameter has changed.' : 'The parameters are tuned.');
    taken = JSON.stringify(work.design);
  };
  const isUntouched = JSON.stringify(work.design) === sent;
  fill(
    byId('tune-result'),
    findings.map(text => element('p', {}, text)),
    design && !isUntouched && element('button', { onclick: take }, 'Replace my later edits with this result'),
    rival && element('button', { id: 'pin-rival', onclick: () => pin(rival, 'Linear rival') }, 'Pin the linear rival'),
  );
  if (design && isUntouched) take();
}
