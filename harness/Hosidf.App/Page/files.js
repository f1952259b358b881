// Loading, opening and saving loops, exporting their controller, and the buttons that undo and redo.
import { baseName, importFile, measuredIn } from './form/measured.js';
import { goTo } from './form/problems.js';
import { pin } from './panels/pins.js';
import { post, postFile, upload } from './server/api.js';
import { differences } from './state/differences.js';
import { canRedo, canUndo, closeStep, load, redo, undo } from './state/history.js';
import { announce, edits, isEdited, nameOf, on, stemOf, work } from './state/work.js';
import { menuChoice, textInput } from './widgets/controls.js';
import { byId, download, element, fill, setText } from './widgets/dom.js';
import { notify, reporting } from './widgets/notices.js';

const targets = {
  c: ['C', '.h'],
  st: ['Structured Text', '.st'],
  matlab: ['MATLAB function', '.m'],
  json: ['Coefficients', '.json'],
};

export function startFiles(bundled, blank) {
  const picker = byId('open-file');
  byId('open').addEventListener('click', () => picker.click());
  picker.addEventListener(
    'change',
    reporting(() => {
      const files = [...picker.files];
      picker.value = '';
      return files.length > 0 && open(files);
    }),
  );
  byId('save').addEventListener('click', reporting(save));
  const target = ([to, words]) =>
    menuChoice(
      ...words,
      reporting(() => exportController(to)),
      { 'data-target': to },
    );
  byId('export-choices').append(...Object.entries(targets).map(target));

  // On opening, since what differs from the current design changes with every edit.
  byId('load-menu').firstElementChild.addEventListener('click', () => listChoices(bundled, blank));
  on([...edits, 'saved'], showName);
  startUndo();
}

function startUndo() {
  byId('step-back').addEventListener('click', undo);
  byId('step-forward').addEventListener('click', redo);
  for (const event of ['change', 'focusout']) document.addEventListener(event, closeStep);
  document.addEventListener('keydown', event => {
    // A text field has the browser's own, finer undo.
    const key = (event.ctrlKey || event.metaKey) && event.key.toLowerCase();
    if (!['z', 'y'].includes(key) || event.target.matches('input[type=text], textarea, dialog *')) return;
    event.preventDefault();
    if (key === 'y' || event.shiftKey) redo();
    else undo();
  });
  on(edits, () => {
    byId('step-back').ariaDisabled = !canUndo();
    byId('step-forward').ariaDisabled = !canRedo();
  });
}

/** Opens a loop file, with the measured responses that it names. Without a loop file, it takes a measured plant. */
async function open(files) {
  const loop = files.find(file => /\.toml$/i.test(file.name));
  if (!loop) return importFile(files[0], design => design.blocks.plant, 'P');
  const design = await postFile('open', loop, loop.name);
  const measured = measuredIn(design);
  for (const fields of measured) {
    const file = files.find(one => one.name === baseName(fields.file));

    // A browser gives no folders, so it cannot tell a/frf.csv from b/frf.csv.
    const isAmbiguous = measured.some(other => other.file !== fields.file && baseName(other.file) === file?.name);
    if (file && !isAmbiguous) fields.upload = await upload(file);
  }
  load(design);
}

async function save() {
  const design = structuredClone(work.design);
  const { text } = await post('save', design);
  download(`${stemOf(design)}.toml`, new Blob([text], { type: 'application/toml' }));
  work.saved = JSON.stringify(design);
  announce('saved');
  const files = [...new Set(measuredIn(design).map(fields => fields.file))];
  if (files.length > 0) notify(`The loop file refers to ${files.join(' and ')}. Keep them together.`);
}

async function exportController(target) {
  try {
    const { fileName, text, warnings } = await post('export/controller', { design: work.design, target });
    download(fileName, new Blob([text]));
    if (warnings.length > 0) notify(`Exported, but beware. ${warnings.join(' ')}`);
  } catch (problem) {
    if (problem.field === 'sampling') goTo(byId('sampling'));
    throw problem;
  }
}

function showName() {
  const name = nameOf(work.design);
  setText(byId('file-name'), name);
  byId('edited').hidden = !isEdited();
  if (document.title !== `${name} – Hosidf`) document.title = `${name} – Hosidf`;
}

function listChoices(bundled, blank) {
  const choice = (id, label, detail, action, title) => menuChoice(label, detail, action, { 'data-loop': id, title });
  fill(
    byId('load-choices'),
    choice('new', 'A new, empty loop', '', () => startAfresh(blank)),
    work.earlier.length > 0 && element('h2', {}, 'Earlier work'),
    work.earlier.map(earlierRow),
    element('h2', {}, 'Bundled loops'),
    bundled.map(design => choice(stemOf(design), design.name, stemOf(design), () => load(design), design.description)),
    element('h2', {}, 'Comparison'),
    choice('case-study', 'The paper’s three controllers', '', () => loadCaseStudy(bundled)),
  );
}

function earlierRow(entry) {
  const when = new Date(entry.time).toLocaleString(undefined, { dateStyle: 'short', timeStyle: 'short' });
  const differs = differences(entry.design, work.design) || 'The same loop as the current one';
  const attributes = { class: 'prose name', placeholder: nameOf(entry.design), 'aria-label': 'Name of this work' };
  return element(
    'div',
    { class: 'earlier' },
    textInput(entry, 'label', () => announce('saved'), attributes),
    element('small', {}, when),
    element(
      'button',
      { class: 'quiet', 'data-loop': 'earlier', onclick: () => load(entry.design, entry.saved) },
      'Load',
    ),
    element('small', { class: 'differences', title: differs }, differs),
  );
}

function startAfresh(blank) {
  load(blank);
  goTo(byId('plant'));
}

function loadCaseStudy(bundled) {
  const named = id => bundled.find(design => stemOf(design) === id);
  load(named('shaped-cglp-pid'));
  pin(named('pid'));
  pin(named('cglp-pid'));
}
