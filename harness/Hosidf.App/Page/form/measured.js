// A measured response: its file, and a dialog that previews the file and settles what its headers leave open.
import { post, upload } from '../server/api.js';
import { Latest } from '../server/latest.js';
import { replaceDesign } from '../state/history.js';
import { work } from '../state/work.js';
import { labelled, select } from '../widgets/controls.js';
import { byId, element, fill, keepingFocus, setText } from '../widgets/dom.js';
import { reporting } from '../widgets/notices.js';

const labels = {
  frequency: 'Frequency',
  frequency_unit: 'Unit of the frequency',
  response: 'Complex response',
  magnitude: 'Magnitude',
  magnitude_unit: 'Unit of the magnitude',
  phase: 'Phase',
  phase_unit: 'Unit of the phase',
  real: 'Real part',
  imag: 'Imaginary part',
  uncertainty: 'Uncertainty',
  coherence: 'Coherence',
  averages: 'Number of averages',
  unstable_poles: 'Unstable poles',
  separator: 'Separator',
  decimal: 'Decimal mark',
  encoding: 'Encoding',
};

const latest = new Latest(byId('import'));

export const baseName = path => path.split(/[/\\]/).pop();

/** The measured responses that a design uses, in its blocks and its parameters. */
export const measuredIn = ({ blocks, parameters, tune }) =>
  [...Object.values(blocks), ...parameters.map(one => one.measured), ...tune.cases.flatMap(Object.values)].filter(
    fields => fields?.form === 'measured',
  );

/** `fieldsIn` finds the response's fields in a design. `factKey` names what the server says of it. */
export function measuredEditor(fieldsIn, factKey, name) {
  const fields = fieldsIn(work.design);
  const onchange = reporting(({ target }) => {
    const [file] = target.files;
    target.value = '';
    return file && importFile(file, fieldsIn, name);
  });
  const picker = element('input', { type: 'file', hidden: true, onchange });
  const review = () => openDialog(structuredClone(fields), fieldsIn, name);
  return [
    element(
      'div',
      { class: 'chosen' },
      element('button', { 'aria-label': `Choose a file for ${name}`, onclick: () => picker.click() }, 'Choose file…'),
      element('span', {}, fields.file || 'CSV, Excel, MAT, LVM or TDMS'),
      fields.upload && element('button', { class: 'quiet columns', onclick: review }, 'Columns…'),
      picker,
    ),
    element('p', { class: 'hint covers', 'data-fact': factKey }),
  ];
}

export async function importFile(file, fieldsIn, name) {
  const fields = { ...structuredClone(fieldsIn(work.design)), form: 'measured', upload: await upload(file) };

  // The file that the loop names keeps its path and its options.
  if (baseName(fields.file) !== file.name) Object.assign(fields, { file: file.name, options: {} });
  openDialog(fields, fieldsIn, name);
}

function openDialog(fields, fieldsIn, name) {
  const dialog = byId('import');
  setText(byId('import-title'), `${baseName(fields.file)} as ${name}`);
  for (const id of ['import-table', 'import-choices', 'import-finding']) fill(byId(id));
  byId('import-cancel').onclick = () => dialog.close();
  byId('import-use').onclick = () => {
    const design = structuredClone(work.design);
    Object.assign(fieldsIn(design), fields);
    dialog.close();
    replaceDesign(design);
  };
  const preview = () => {
    byId('import-use').disabled = true;
    const ask = async signal => show(await post('preview', fields, signal), fields, preview);
    latest.run(ask, problem => showFinding(problem.message, true));
  };
  dialog.showModal();
  preview();
}

function show({ columns, choices, finding, isReadable }, fields, changed) {
  const rows = Array.from({ length: Math.max(0, ...columns.map(column => column.values.length)) }, (_, row) =>
    element(
      'tr',
      {},
      columns.map(column => element('td', {}, column.values[row])),
    ),
  );
  const head = columns.map(({ name, unit }) => element('th', {}, name, unit && element('small', {}, ` ${unit}`)));
  fill(byId('import-table'), element('table', {}, element('tr', {}, head), rows));

  const choice = ({ option, values, found, isAsked }) => {
    const own = fields.options[option] ? [fields.options[option]] : [];
    const automatic = found ? `${found} (found)` : isAsked ? 'Choose…' : 'automatic';
    const list = [['', automatic], ...[...new Set([...values, ...own])].map(value => [value, value])];
    const control = select(fields.options, option, list, changed, { name: option, class: isAsked && 'asked' });
    return labelled(labels[option] ?? option, control);
  };
  const [usual, rare] = [false, true].map(isRare => choices.filter(one => one.isRare === isRare).map(choice));
  const open = byId('import-choices').querySelector('details')?.open;
  const more = element('details', { open }, element('summary', {}, 'More choices'), element('div', {}, rare));
  keepingFocus(byId('import-choices'), () =>
    fill(byId('import-choices'), element('div', {}, usual), rare.length > 0 && more),
  );
  showFinding(finding, !isReadable);
}

function showFinding(text, isProblem) {
  fill(byId('import-finding'), text).className = isProblem ? 'note' : 'hint';
  byId('import-use').disabled = isProblem;
}
