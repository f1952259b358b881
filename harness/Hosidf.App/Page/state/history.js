// Replaces the design without losing the one before: undo and redo, and the list of earlier work.
import { dismiss, dismissStale, notify } from '../widgets/notices.js';
import { withEarlier } from './earlier.js';
import { announce, isEdited, nameOf, on, work } from './work.js';

const mostSteps = 200;
let bundled = [];

/** The steps that can be undone and redone, the nearest last, and the present one: { design, saved } as JSON. */
const [past, future] = [[], []];
let present = null;

/** One drag of a slider, or one visit to a field, is one step. */
let isStepOpen = false;

on(['type', 'slide'], () => {
  dismissStale();
  if (record(isStepOpen)) isStepOpen = true;
});

/** The next edit begins a new step. */
export function closeStep() {
  isStepOpen = false;
}

export const canUndo = () => past.length > 0;

export const canRedo = () => future.length > 0;

export const undo = () => travel(past, future);

export const redo = () => travel(future, past);

/** These can always be loaded again, so they need not be kept. */
export function knowBundled(designs) {
  bundled = designs.map(design => JSON.stringify(design));
}

/** Goes on with the work that the browser has kept. */
export function resume() {
  record(true);
  announce('load');
}

/** Opens another loop. */
export function load(design, saved = JSON.stringify(design)) {
  const before = work.design;
  const isLosingEdits = before && JSON.stringify(before) !== JSON.stringify(design) && isEdited();
  takeUp(design, saved);
  record(false);
  dismiss();
  announce('load');
  if (isLosingEdits) notify(`Your edits to ${nameOf(before)} are kept under Load.`, undo);
}

/** Gives the same loop other fields, as one step. `message` says what happened, with an offer to undo it. */
export function replaceDesign(design, message) {
  assign(work.design, design);
  const isChanged = record(false);
  dismissStale();
  announce('replace');
  if (message) notify(message, isChanged && undo);
}

/** Lists a design under Load, unless it is a bundled one. */
export function keep(design, saved = '', label = '') {
  if (!bundled.includes(JSON.stringify(design))) work.earlier = withEarlier(work.earlier, { design, saved, label });
}

/** Named work stays in the list, so that editing it makes a copy. */
function takeUp(design, saved) {
  if (work.design) keep(work.design, work.saved, work.label);
  work.earlier = work.earlier.filter(entry => entry.label || JSON.stringify(entry.design) !== JSON.stringify(design));
  Object.assign(work, { design: structuredClone(design), saved, label: '' });
}

/** Notes the design as it is now, and says whether it had changed. With `extending`, the last step grows. */
function record(extending) {
  const design = JSON.stringify(work.design);
  if (design === present?.design) return false;
  if (present && !extending) past.push(present);
  past.splice(0, past.length - mostSteps);
  future.length = 0;
  [present, isStepOpen] = [{ design, saved: work.saved }, false];
  return true;
}

function travel(from, to) {
  if (from.length === 0) return;
  to.push(present);
  [present, isStepOpen] = [from.pop(), false];
  const design = JSON.parse(present.design);
  const isSameLoop = design.fileName === work.design.fileName && design.original === work.design.original;
  if (isSameLoop) assign(work.design, design);
  else takeUp(design, present.saved);
  dismissStale();
  announce(isSameLoop ? 'replace' : 'load');
}

/** Makes `target` equal to `source` in place, so that the controls that are bound to its parts stay bound. */
function assign(target, source) {
  const isObject = value => typeof value === 'object' && value !== null;
  for (const key of Object.keys(target).filter(one => !(one in source))) delete target[key];
  if (Array.isArray(target)) target.length = source.length;
  for (const [key, value] of Object.entries(source)) {
    if (isObject(value) && isObject(target[key])) assign(target[key], value);
    else target[key] = structuredClone(value);
  }
}
