// The form as a whole, and the diagram that leads to its fields.
import { edits, on, typed, work } from '../state/work.js';
import { checkbox, labelled, longInput, refreshControls, select, textInput } from '../widgets/controls.js';
import { byId, element, fill, keepingFocus, setText, symbol } from '../widgets/dom.js';
import { buildBlocks } from './blocks.js';
import { buildElement, offerGammaSliders } from './element.js';
import { measuredIn } from './measured.js';
import { offerNumberSliders } from './numbers.js';
import { addParameter, buildParameters, describeParameters } from './parameters.js';
import { fieldFor, goTo } from './problems.js';

const links = [...byId('diagram').querySelectorAll('a')].map(link => [link, link.getAttribute('href').slice(1)]);
let builtFor = '';

export function startForm() {
  on(['load'], build);
  on(['replace'], () => (shapeOf(work.design) === builtFor ? refreshControls(byId('fields')) : build()));
  on(edits, markUnused);
  byId('add-parameter').addEventListener('click', addParameter);
  for (const [link, key] of links) {
    link.addEventListener('click', event => {
      event.preventDefault();
      goTo(byId(key));
    });
  }
  document.addEventListener('focusin', ({ target }) => {
    for (const [link, key] of links) link.classList.toggle('current', Boolean(byId(key)?.contains(target)));
  });
}

/** Shows what the server found out about the fields. */
export function describeFields({ values, measured, facts, sliders, band }) {
  describeParameters(values, sliders);
  for (const node of byId('fields').querySelectorAll('[data-fact]')) {
    setText(node, facts[node.dataset.fact] ?? measured[node.dataset.fact] ?? '');
  }
  if (!sliders) return;
  offerGammaSliders(sliders);
  offerNumberSliders(sliders.numbers);
  [byId('from').placeholder, byId('to').placeholder] = band;
}

/** What decides which controls there are. */
const shapeOf = design =>
  JSON.stringify([
    [design.reset, ...Object.values(design.blocks)].map(fields => fields.form),
    design.parameters.map(parameter => Boolean(parameter.measured)),
    measuredIn(design).map(({ file, upload }) => [file, upload]),
  ]);

function build() {
  builtFor = shapeOf(work.design);
  keepingFocus(byId('fields'), () => {
    buildElement();
    buildParameters();
    buildBlocks();
    buildSettings();
  });
}

function buildSettings() {
  const { design, sweep } = work;
  const number = (owner, key, placeholder) => textInput(owner, key, typed, { id: key, placeholder });
  const group = (label, keys, ...fields) => element('div', { class: 'settings', ...fieldFor(label, ...keys) }, fields);
  const rule = select(design.sampling, 'element', { '': 'Tustin', zoh: 'held' }, typed, { id: 'element-rule' });
  fill(
    byId('sampling'),
    group(
      'the sampling',
      ['sampling'],
      labelled('Rate (Hz)', number(design.sampling, 'rate', 'continuous'), 'Leave it empty for a continuous loop.'),
      labelled('Latency (s)', number(design.sampling, 'latency', '0'), 'From reading y until the hold has the new u'),
      labelled('Element', rule, 'How the reset element is made discrete. The other blocks take Tustin’s rule.'),
      labelled(
        'Prewarp',
        checkbox(design.sampling, 'prewarp', typed, { id: 'prewarp' }),
        'Keeps the poles and zeros of the linear blocks at their frequencies.',
      ),
    ),
  );
  fill(
    byId('sweep'),
    group(
      'the sweep',
      ['band_hz', 'points', 'harmonics'],
      labelled('From (Hz)', number(design, 'from')),
      labelled('To (Hz)', number(design, 'to')),
      labelled('Frequencies', number(sweep, 'points'), 'Their number. They are spaced logarithmically.'),
      labelled(['Harmonics ', symbol('N', 'h')], number(sweep, 'harmonics'), 'The odd ones: 100 reach order 199.'),
    ),
  );
  fill(
    byId('about'),
    labelled('Name', textInput(design, 'name', typed, { id: 'name', class: 'prose' })),
    labelled('Description', longInput(design, 'description', typed, { class: 'prose' })),
  );
}

function markUnused() {
  for (const [link, key] of links) {
    const { form, expression } = work.design.blocks[key] ?? work.design.reset;
    link.classList.toggle('unused', form === 'none' || (form === 'expression' && !expression.trim()));
  }
  for (const id of ['latency', 'element-rule', 'prewarp']) byId(id).disabled = !work.design.sampling.rate.trim();
}
