// The message at the foot of the window about what an action did. It stays until it is closed or replaced.
import { byId, element, fill } from './dom.js';

export function notify(text, undo) {
  const onUndo = () => {
    dismiss();
    undo();
  };
  fill(byId('notice'),
    element('span', {}, text),
    undo && element('button', { id: 'undo', onclick: onUndo }, 'Undo'),
    element('button', { class: 'close', 'aria-label': 'Close this message', onclick: dismiss }, '×'),
  ).hidden = false;
}

export function dismiss() {
  byId('notice').hidden = true;
}

/** Wraps an action, so that its failure is told to the user. */
export const reporting = action => async (...values) => {
  try {
    await action(...values);
  } catch (error) {
    notify(error.message);
  }
};
