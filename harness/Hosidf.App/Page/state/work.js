// All that the user has made or chosen, and the events that tell the page of a change.
import { readShared, readWork, writeWork } from './storage.js';

export const work = {
  design: null,
  /** The design as JSON, as it was last opened or saved. */
  saved: '',
  /** The design's name among the earlier work, if an older hosidf took it from there. */
  label: '',
  /** Designs that another replaced, the latest first: { design, saved, time, label }. */
  earlier: [],
  /** { label, colour, design } */
  pins: [],
  sweep: { points: '300', harmonics: '100' },
  view: 'bode',
  open: { signal: 'L', orders: '1, 3, 5', isCleared: false },
  closed: { signal: 'S', orders: '1, 3, 5', method: 'exact', peak: true, isCleared: false },
  wave: { loop: 'closed', key: 'e', hz: '', isCleared: false },
  nyquist: {},
  nichols: {},
  referenceStep: { input: 'reference', key: 'y', milliseconds: '' },
  disturbanceStep: { input: 'disturbance', key: 'y', milliseconds: '' },
  plant: { order: '', fromHz: '', toHz: '' },
  controller: { orders: '1, 3' },
  nonlinearity: { signal: 'S', method: 'exact' },
  vector: {},
  /** The run of the server that the work was last open in. */
  launch: '',
  ...readWork(),
};

const listeners = [];
let pendingWrite = null;

/**
 * The changes are: load (another design), type and slide (an edit to the design or the sweep), replace (an edit that
 * the controls have yet to show), pins, saved, view, theme, and the key of a panel's own settings, such as open.
 */
export function announce(change) {
  pendingWrite ??= setTimeout(flush, 400);
  for (const { changes, listener } of listeners) {
    if (changes.includes(change)) listener(change);
  }
}

export const on = (changes, listener) => listeners.push({ changes, listener });

export const edits = ['load', 'type', 'slide', 'replace'];

export const typed = () => announce('type');

export const nameOf = design => design.name.trim() || stemOf(design);

export const stemOf = design => design.fileName.replace(/\.[^.]*$/, '');

export const isEdited = () => JSON.stringify(work.design) !== work.saved;

function flush() {
  if (pendingWrite === null) return;
  clearTimeout(pendingWrite);
  pendingWrite = null;
  writeWork(work);
}

addEventListener('storage', () => {
  const { pins, earlier } = readShared() ?? work;
  work.earlier = earlier;
  if (JSON.stringify(pins) === JSON.stringify(work.pins)) return;
  work.pins = pins;
  announce('pins');
});
addEventListener('pagehide', flush);
document.addEventListener('visibilitychange', flush);
