// The fields of a block, in the form that the user chose for it.
import { rewrite } from '../server/rewrite.js';
import { typed, work } from '../state/work.js';
import { longInput, select } from '../widgets/controls.js';
import { byId, element, fill, symbol } from '../widgets/dom.js';
import { announcing, notify } from '../widgets/notices.js';
import { measuredEditor } from './measured.js';
import { numberRow } from './numbers.js';
import { fieldFor } from './problems.js';

const forms = { expression: 'expression', coefficients: 'num / den', measured: 'measured' };

const blocks = [
  { key: 'plant', letter: 'P', index: '', role: 'the plant', blank: 'such as 1/(s^2 + s)' },
  { key: 'c1', letter: 'C', index: '1', role: 'before the element', blank: '1' },
  { key: 'c2', letter: 'C', index: '2', role: 'parallel to the element', blank: '0' },
  { key: 'c3', letter: 'C', index: '3', role: 'after the element', blank: '1' },
  { key: 'c4', letter: 'C', index: '4', role: 'in the feedback path', blank: '1' },
  { key: 'cs', letter: 'C', index: 's', role: 'shapes the trigger', blank: '1' },
];

export function buildBlocks() {
  const { design } = work;
  const editor = block => blockEditor({ ...block, forms, fieldKey: `blocks.${block.key}` }, design.blocks[block.key]);
  const crossover = numberRow(design, 'crossover', {
    id: 'crossover',
    label: 'Crossover (Hz)',
    fieldKey: 'crossover_hz',
    placeholder: 'as it falls',
    title: 'Scales C3, so that the first harmonic of the open loop has a gain of 1 here',
  });
  fill(byId('blocks'), blocks.map(editor), crossover);
}

/** `body` takes the place of the usual fields. */
export function blockEditor(block, fields, body) {
  const name = block.letter + block.index;
  const convert = () =>
    announcing('Converting…', rewrite('convert', { block: block.key, form: chooser.value, fit: work.plant })).catch(
      problem => {
        chooser.value = fields.form;
        notify(problem.message);
      },
    );

  // The server changes the form together with the fields, so the list is bound to a copy.
  const chooser = select({ ...fields }, 'form', block.forms, convert, {
    class: 'quiet',
    'aria-label': `Form of ${name}`,
  });
  return element(
    'div',
    { id: block.key, class: 'block', ...fieldFor(name, ...[block.fieldKey].flat()) },
    element(
      'div',
      { class: 'heading' },
      symbol(block.letter, block.index),
      element('span', { class: 'role' }, block.role),
      chooser,
    ),
    element('div', { class: 'body' }, body ?? editors[fields.form](fields, { ...block, name })),
  );
}

export const line = (fields, key, label, placeholder) =>
  element(
    'label',
    { class: 'line' },
    element('span', {}, key),
    longInput(fields, key, typed, { name: key, 'aria-label': label, placeholder }),
  );

const editors = {
  none: () => element('p', { class: 'hint' }, 'The element is a gain of 1, so the loop is linear.'),

  expression: (fields, { name, blank }) =>
    longInput(fields, 'expression', typed, { name: 'expression', 'aria-label': name, placeholder: blank }),

  coefficients: (fields, { name }) => [
    line(fields, 'num', `Numerator of ${name}`, 'highest power first'),
    line(fields, 'den', `Denominator of ${name}`, 'such as 1, 20, 100'),
  ],

  matrices: fields =>
    Object.entries({ a: 'such as 0 1; -1 -2', b: 'such as 0 1', c: 'such as 1 0', d: '0' }).map(([key, example]) =>
      element('div', fieldFor(`the matrix ${key}`, `reset.${key}`), line(fields, key, `Matrix ${key}`, example)),
    ),

  measured: (_, { key, name }) => measuredEditor(design => design.blocks[key], key, name),
};
