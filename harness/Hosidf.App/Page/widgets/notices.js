// The message at the foot of the window about what an action did. It stays until the next edit.
import { byId, element, fill } from './dom.js';

let isLasting = false;

/** For what no edit makes untrue. It stays until it is closed or replaced. */
export function warn(text) {
  notify(text);
  isLasting = true;
}

export function notify(text, undo) {
  isLasting = false;
  const onUndo = () => {
    dismiss();
    undo();
  };
  fill(
    byId('notice'),
    element('span', {}, text),
    undo && element('button', { id: 'undo', onclick: onUndo }, 'Undo'),
    element('button', { class: 'close', 'aria-label': 'Close this message', onclick: dismiss }, '×'),
  ).hidden = false;
}

/** What an action did, and the offer to undo it, are over once the user has gone on editing. */
export function dismissStale() {
  if (!isLasting) dismiss();
}

export function retract(text) {
  if (byId('notice').firstChild?.textContent === text) dismiss();
}

/** Says what is going on, if `task` takes long enough to wonder. */
export async function announcing(text, task) {
  const timer = setTimeout(() => notify(text), 600);
  try {
    return await task;
  } finally {
    clearTimeout(timer);
    retract(text);
  }
}

export function dismiss() {
  byId('notice').hidden = true;
}

/** Wraps an action, so that its failure is told to the user. */
export const reporting =
  action =>
  async (...values) => {
    try {
      await action(...values);
    } catch (error) {
      notify(error.message);
    }
  };
