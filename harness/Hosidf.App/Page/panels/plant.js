// The plant alone. A measured one shows with its uncertainty and a fitted model, which can take its place.
import { replaceDesign } from '../state/history.js';
import { edits, on, work } from '../state/work.js';
import { labelled, refreshControls, textInput } from '../widgets/controls.js';
import { byId, element, setText } from '../widgets/dom.js';
import { ChartPanel } from './chart-panel.js';

export function startPlant() {
  const expression = element('code', { id: 'fit-expression' });
  const use = element('button', { id: 'use-fit', onclick: () => useFit(expression.textContent) }, 'Use as the plant');
  const fit = element('div', { class: 'fit' }, expression, use);
  const drawn = chart => {
    fit.hidden = !chart?.expression;
    setText(expression, chart?.expression ?? '');
    expression.title = expression.textContent;
  };

  // An order and a band suit one measurement. This listens before the panel asks for its chart.
  let fitted = work.design?.blocks.plant.upload;
  on(edits, () => {
    const { upload } = work.design.blocks.plant;
    if (upload !== fitted) Object.assign(work.plant, { order: '', fromHz: '', toHz: '' });
    fitted = upload;
  });
  const describe = () => 'P, the plant';
  const { panel } = new ChartPanel('plant-alone', 'plant', { route: 'plant', describe, drawn, isAlone: true });
  const field = (key, label, placeholder, title) =>
    labelled(label, textInput(panel.settings, key, panel.changed, { id: `fit-${key}`, placeholder }), title);
  const controls = [
    field('order', 'Fit of order', 'auto', 'The number of poles'),
    field('fromHz', 'from', 'lowest', 'The lowest frequency that is fitted, in Hz'),
    field('toHz', 'to (Hz)', 'highest', 'The highest frequency that is fitted, in Hz'),
  ];
  panel.setControls(controls);
  panel.node.append(fit);
  on(edits, () => {
    refreshControls(panel.node);
    for (const control of controls) control.hidden = work.design.blocks.plant.form !== 'measured';
  });
}

function useFit(expression) {
  const design = structuredClone(work.design);
  Object.assign(design.blocks.plant, { form: 'expression', expression });
  replaceDesign(design, 'The fitted model is now the plant.');
  byId('plant-alone').querySelector('.enlarge').focus();
}
