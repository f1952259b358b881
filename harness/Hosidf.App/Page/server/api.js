// Talks to the server.
import { announcing, retract, warn } from '../widgets/notices.js';
import { keepMeasurement, keptMeasurement } from '../state/measurements.js';

/** Why there is no answer. `field` is the key of the field at fault, if there is one. */
export class Problem extends Error {
  constructor({ message, field, missingUpload, isPrompt, isUnreachable }) {
    super(message);
    Object.assign(this, { field, missingUpload, isPrompt, isUnreachable });
  }
}

export const get = async route => (await send(route)).json();

export const post = async (route, request, signal) => (await postJson(route, request, signal)).json();

/** For a route that answers again and again as it gets on. `arrived` gets the latest answer whenever it is free. */
export async function follow(route, request, signal, arrived) {
  const response = await postJson(`${route}?stream`, request, signal);
  const reader = response.body.pipeThrough(new TextDecoderStream()).getReader();
  const read = () => reader.read().catch(() => Promise.reject(unreachable()));
  let rest = '';
  for (let part = await read(); !part.done; part = await read()) {
    const lines = (rest + part.value).split('\n');
    rest = lines.pop();
    if (lines.length === 0) continue;
    const answer = JSON.parse(lines.at(-1));
    if (answer.problem) throw new Problem(answer.problem);
    signal?.throwIfAborted();
    await arrived(answer);
  }
}

export const postForFile = async (route, request) => (await postJson(route, request)).blob();

export const postFile = async (route, body, name) =>
  (await send(`${route}?name=${encodeURIComponent(name)}`, { method: 'POST', body })).json();

/** Sends a measured response to the server, keeps a copy, and gives the id by which a design names it. */
export async function upload(file) {
  const { id } = await announcing(`Reading ${file.name}…`, postFile('upload', file, file.name));
  await keepCopy(id);
  return id;
}

/** The copy comes from the server: a chosen file is only a link to the disk, where it may change. */
export async function keepCopy(id) {
  try {
    await keepMeasurement(id, await (await send(`upload?id=${id}`)).blob());
  } catch {
    warn('The browser cannot store the measured response. After hosidf restarts, choose the file again.');
  }
}

async function postJson(route, request, signal) {
  const options = { method: 'POST', body: JSON.stringify(request), signal };
  const restored = new Set();
  for (;;) {
    try {
      return await send(route, options);
    } catch (problem) {
      const id = problem.missingUpload;
      const copy = id && !restored.has(id) && (await keptMeasurement(id));
      if (!copy) throw problem;
      restored.add(id);
      await postFile('upload', copy, 'measurement');
    }
  }
}

const noAnswer = 'hosidf serve does not answer. Your work is kept here.';
const unreachable = () => new Problem({ message: noAnswer, isUnreachable: true });

async function send(route, options) {
  const response = await fetch(`api/${route}`, options).catch(() => Promise.reject(unreachable()));
  retract(noAnswer);
  if (response.ok) return response;
  throw new Problem(await response.json().catch(() => ({ message: `The server answered ${response.status}.` })));
}
