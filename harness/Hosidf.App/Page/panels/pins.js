// Pinned designs: frozen copies that stay on the plots, and a table of their figures.
import { byId, element, fill, keepingFocus, setText } from '../widgets/dom.js';
import { notify } from '../widgets/notices.js';
import { lineSample } from '../plots/lines.js';
import { currentTheme, light } from '../plots/theme.js';
import { post } from '../server/api.js';
import { Latest } from '../server/latest.js';
import { keep, load } from '../state/history.js';
import { announce, edits, nameOf, on, work } from '../state/work.js';
import { differences } from '../state/differences.js';
import { textInput } from '../widgets/controls.js';
import { figures, readingsIn } from './figures.js';

/** For each pin, its figures by id, or its problem. */
const found = new WeakMap();

export function startPins() {
  const latest = new Latest(byId('pins'));
  byId('pin').addEventListener('click', () => {
    if (byId('results').matches('.outdated')) notify('Complete this design first: it has nothing to plot.');
    else if (isPinned(work.design)) notify('This design is pinned already. Edit it, or load another, to compare.');
    else pin(work.design);
  });
  on(['load', 'pins'], () => {
    list();
    latest.run(findFigures, problem => notify(problem.message));
  });
  on(['theme'], list);
  on(edits, showDifferences);
}

const isPinned = design => work.pins.some(one => JSON.stringify(one.design) === JSON.stringify(design));

export function pin(design, name = nameOf(design)) {
  if (isPinned(design)) return;

  // The first colour is the current design's.
  const colour = light.colours.findIndex((_, index) => index > 0 && !work.pins.some(one => one.colour === index));
  if (colour < 0) return notify(`Up to ${work.pins.length} designs can be pinned. Unpin one first.`);
  work.pins.push({ label: freeLabel(name, work.pins), colour, design: structuredClone(design) });
  announce('pins');
}

function freeLabel(name, others) {
  const names = [name, ...others.map((_, index) => `${name} (${index + 2})`)];
  return names.find(candidate => !others.some(one => one.label === candidate));
}

function rename(pinned, name) {
  const others = work.pins.filter(one => one !== pinned);
  pinned.label = freeLabel(name.trim() || nameOf(pinned.design), others);
  announce('pins');
}

function unpin(pinned) {
  keep(pinned.design);
  work.pins = work.pins.filter(one => one !== pinned);
  announce('pins');
  byId('pin').focus();
  notify(`Unpinned ${pinned.label}.`, () => pin(pinned.design, pinned.label));
}

async function findFigures(signal) {
  for (const pinned of work.pins.filter(one => !found.get(one)?.isComplete)) {
    const ask = route => post(route, { design: pinned.design, ...work.sweep }, signal);
    const show = finding => {
      signal.throwIfAborted();
      found.set(pinned, finding);
      showFigures();
    };
    try {
      const { figures: margins } = await ask('summary');
      show({ figures: margins });
      show({ figures: { ...margins, 'sensitivity-peak': (await ask('peak')).readings }, isComplete: true });
    } catch (problem) {
      show({ problem });
    }
  }
}

let listed = { pins: [] };

/** The rows stay while only a name changes, so that a click that ends the renaming still lands. */
function list() {
  const [pins, theme] = [[...work.pins], currentTheme()];
  byId('pins').hidden = pins.length === 0;
  byId('results').style.setProperty('--pins', pins.length);
  if (listed.theme !== theme || pins.length !== listed.pins.length || pins.some((one, at) => one !== listed.pins[at])) {
    keepingFocus(byId('pins'), () => fill(byId('pins'), pins.map(row)));
  }
  listed = { pins, theme };
  eachRow((pinned, node) => {
    node.querySelector('input').value = pinned.label;
    for (const button of node.querySelectorAll('button')) button.ariaLabel = `${button.textContent} ${pinned.label}`;
  });
  showFigures();
  showDifferences();
}

function row(pinned) {
  const name = textInput({}, 'label', () => {}, { class: 'prose name', 'aria-label': 'Name of this pin' });
  name.addEventListener('change', () => rename(pinned, name.value));
  return element(
    'div',
    { class: 'pin' },
    element('div', { class: 'readings' }),
    element(
      'div',
      { class: 'about' },
      lineSample({ color: currentTheme().colours[pinned.colour], width: 3 }),
      name,
      element('small', { class: 'differences' }),
      element('button', { class: 'quiet', onclick: () => load(pinned.design) }, 'Load'),

      // The next row moves under the pointer, so the second click of two must not count.
      element('button', { class: 'quiet', onclick: ({ detail }) => detail < 2 && unpin(pinned) }, 'Unpin'),
    ),
  );
}

const eachRow = act => listed.pins.forEach((pinned, index) => act(pinned, byId('pins').children[index]));

const showFigures = () =>
  eachRow((pinned, node) => {
    const { figures: readings, problem } = found.get(pinned) ?? {};
    const cell = ([id, [label]]) =>
      element('div', { 'data-figure': label, title: label }, readingsIn('span', readings?.[id] ?? []));
    fill(
      node.querySelector('.readings'),
      problem ? element('p', {}, problem.message) : Object.entries(figures).map(cell),
    );
  });

const showDifferences = () =>
  eachRow((pinned, node) => {
    const [note, text] = [node.querySelector('.differences'), differences(pinned.design, work.design)];
    setText(note, text || 'the same as the current design');
    note.title = text && `Unlike the current design, it has ${text}`;
  });
