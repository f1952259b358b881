// Shows what is wrong beside its field. The form marks each place with data-field, which lists its keys.
import { byId, element, fill } from '../widgets/dom.js';
import { announce } from '../state/work.js';

/** Shows the design's problem, or with null that it has none. */
export function showProblem(problem) {
  const place = markProblem(byId('form'), problem);
  const fault = byId('fault');
  fault.hidden = !problem || problem.isPrompt === true;
  byId('results').classList.toggle('outdated', Boolean(problem));
  if (!problem) return;
  fill(
    fault,
    element('span', {}, place ? `The results are out of date: ${place.dataset.label} has an error.` : problem.message),
    place && element('button', { onclick: () => goTo(place) }, 'Show'),
    problem.isUnreachable && element('button', { onclick: () => announce('type') }, 'Try again'),
  );
}

/** Marks the place under `root` whose key is nearest to the problem's field, clears the others, and returns it. */
export function markProblem(root, problem) {
  const places = [...root.querySelectorAll('[data-field]')];
  const isWithin = key => ['', '.', '['].includes(problem?.field?.startsWith(key) && problem.field.charAt(key.length));
  const match = one => Math.max(0, ...one.dataset.field.split('\n').map(key => (isWithin(key) ? key.length : 0)));
  const best = Math.max(1, ...places.map(match));
  const place = places.findLast(one => match(one) === best);
  for (const one of places) markField(one, one === place ? withHint(one, problem) : null, problem?.isPrompt);
  return place;
}

const hints = [
  [/^\s*[-\d.]+\s*(°|deg|k?Hz|[mµu]s|%)\s*$/i, 'Write the number alone, in the unit that the field names.'],
  [/^\s*-?\d+,\d+\s*$/, 'A number has a decimal point, as in 0.5.'],
];

function withHint(place, { message }) {
  const texts = [...place.querySelectorAll('input[type=text], textarea')].map(input => input.value);
  const [, hint] = hints.find(([pattern]) => texts.some(text => pattern.test(text))) ?? [];
  return hint ? `${message} ${hint}` : message;
}

/** Puts a message under the fields in `place`, or with null takes it away. A prompt asks for input, and is no error. */
export function markField(place, message, isPrompt) {
  const old = place.querySelector(':scope > .problem');
  if ((old?.textContent ?? null) === message) return;
  old?.remove();
  const id = `problem-${crypto.randomUUID()}`;
  if (message !== null) place.append(element('p', { class: isPrompt ? 'problem prompt' : 'problem', id }, message));
  for (const input of place.querySelectorAll('input[type=text], textarea')) {
    input.setAttribute('aria-invalid', message !== null && !isPrompt);
    if (message === null) input.removeAttribute('aria-describedby');
    else input.setAttribute('aria-describedby', id);
  }
}

export function goTo(place) {
  const first = selector => [...place.querySelectorAll(selector)].find(control => control.offsetParent);
  place.scrollIntoView({ block: 'nearest' });
  (first('textarea') ?? first('input[type=text], button') ?? first('select'))?.focus();
}

/** The attributes of a place for these keys. `label` names it in a sentence. */
export const fieldFor = (label, ...keys) => ({ 'data-label': label, 'data-field': keys.join('\n') });
