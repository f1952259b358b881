// Controls that are bound to one key of an object, and call `changed` after they have set it.
import { element } from './dom.js';

const plain = { autocomplete: 'off', autocapitalize: 'off', spellcheck: 'false' };

export function textInput(owner, key, changed, attributes = {}) {
  return bound(element('input', { type: 'text', ...plain, ...attributes }), owner, key, changed);
}

/** A field that wraps a long expression, and grows with it. */
export function longInput(owner, key, changed, attributes = {}) {
  const field = bound(element('textarea', { rows: 1, ...plain, ...attributes }), owner, key, changed);

  // Only the matrix a has rows.
  field.addEventListener('keydown', event => event.key === 'Enter' && field.name !== 'a' && event.preventDefault());
  if (!CSS.supports('field-sizing', 'content')) {
    const fit = () => {
      field.style.height = '0';
      field.style.height = `${field.scrollHeight + 2}px`;
    };
    field.addEventListener('input', fit);
    new ResizeObserver(() => requestAnimationFrame(fit)).observe(field);
  }
  return field;
}

/** `choices` maps each value to its label, or lists [value, label]. */
export function select(owner, key, choices, changed, attributes = {}) {
  const options = (Array.isArray(choices) ? choices : Object.entries(choices)).map(([value, label]) =>
    element('option', { value }, label),
  );
  return bound(element('select', attributes, options), owner, key, changed);
}

/** Radio buttons in one strip. `choices` lists [value, label, explanation]. */
export function strip(name, label, owner, key, choices, changed) {
  const choose = value => () => {
    owner[key] = value;
    changed();
  };
  const buttons = choices.map(([value, text, title]) =>
    element(
      'label',
      { title },
      element('input', {
        type: 'radio',
        name,
        value,
        'aria-label': title,
        checked: owner[key] === value,
        onchange: choose(value),
      }),
      element('span', {}, text),
    ),
  );
  return element('div', { class: 'strip', role: 'radiogroup', 'aria-label': label }, buttons);
}

export function checkbox(owner, key, changed, attributes = {}) {
  const onchange = event => {
    owner[key] = event.target.checked;
    changed();
  };
  return element('input', { type: 'checkbox', checked: Boolean(owner[key]), onchange, ...attributes });
}

export const labelled = (label, control, title) => element('label', { title }, element('span', {}, label), control);

/** `choices` lists [label, detail, action, attributes]. */
export const menu = (label, choices, kind) =>
  element(
    'details',
    { class: `menu ${kind}` },
    element('summary', { class: 'quiet' }, label),
    element(
      'div',
      { class: 'choices' },
      choices.map(choice => menuChoice(...choice)),
    ),
  );

export const menuChoice = (label, detail, onclick, attributes) =>
  element('button', { onclick, ...attributes }, element('span', {}, label), element('small', {}, detail));

/** Menus are <details>. They close on a choice, a click elsewhere, Escape, or when the focus leaves. */
export function watchMenus() {
  const close = (isStaying, refocus) => {
    for (const open of document.querySelectorAll('.menu[open]')) {
      if (isStaying(open)) continue;
      if (refocus && open.contains(document.activeElement)) open.querySelector('summary').focus();
      open.open = false;
    }
  };

  // Before the choice acts, since it may rebuild the menu, and the focus would go with the button.
  document.addEventListener(
    'click',
    ({ target }) => close(one => one.contains(target) && !target.closest('button'), true),
    true,
  );
  document.addEventListener('focusin', ({ target }) => close(one => one.contains(target), false));
  document.addEventListener('keydown', event => {
    if (event.key !== 'Escape' || !document.querySelector('.menu[open]')) return;
    event.preventDefault();
    close(() => false, true);
  });
}

/** Makes the controls under `root` show their keys again, after other code has set those. */
export function refreshControls(root) {
  for (const control of root.querySelectorAll('input, textarea, select')) control.refresh?.();
}

function bound(control, owner, key, changed) {
  control.refresh = () => {
    if (control.value !== (owner[key] ?? '')) control.value = owner[key] ?? '';
  };
  control.refresh();
  control.addEventListener('input', () => {
    owner[key] = control.value;
    changed();
  });
  return control;
}
