// A Bode plot that follows the design, with the pinned designs laid over it.
import { bodeFigure } from '../plots/bode-figure.js';
import { bodeLegend } from '../plots/bode-legend.js';
import { post } from '../server/api.js';
import { Latest, paceOf, paces } from '../server/latest.js';
import { edits, nameOf, on, work } from '../state/work.js';
import { regions, summary } from './findings.js';
import { Panel } from './panel.js';
import { pickFrequency } from './waveform.js';

export class BodePanel extends Panel {
  #latest = new Latest(this.node);
  #latestNotes = new Latest();
  #latestPins = new Latest();

  /** The last answer for the design, and for each pin, with the settings that it is for. */
  #current = null;
  #pinned = new WeakMap();
  #shaded = '[]';

  /** `loop` is open or closed. `describe` puts the settings in words. */
  constructor(id, loop, describe) {
    super(id, loop, () => ({
      route: 'curves',
      request: { design: work.design, ...work.sweep, ...work[loop] },
      suffix: loop === 'open' ? loop : `${loop}-${work.closed.signal}-${work.closed.method}`,
      title: work.pins.length > 0 ? describe() : `${nameOf(work.design)}: ${describe()}`,
    }));
    this.describe = describe;
    this.plot.onPick = hz => pickFrequency(loop, hz);
    on([...edits, loop], change => this.#follow(change));
    on([loop, 'pins'], () => this.#followPins());
    on(['pins'], () => this.#draw());
    summary.watch(() => this.#followPins());
    regions.watch(found => JSON.stringify(found) !== this.#shaded && this.#draw());
  }

  #view = () => JSON.stringify([this.settings, work.sweep]);

  #ask = (design, more, signal) => post('curves', { design, ...work.sweep, ...this.settings, ...more }, signal);

  #follow(change) {
    this.#latestNotes.cancel();
    if (change !== 'type' && change !== 'slide') this.plot.forgetZoom(change === 'load');
    if (this.settings.isCleared) {
      this.#latest.cancel();
      this.#current = null;
      this.showProblem(null);
      this.showNothing('Cleared. Plot brings it back.');
      return;
    }
    const pace = change === 'slide' && !this.isVisible ? paces.settle : paceOf(change);
    this.#latest.run(signal => this.#update(false, signal), this.#fail, pace);
  }

  #fail = problem => this.showProblem(problem, 'orders');

  async #update(thorough, signal) {
    const view = this.#view();
    this.#current = { view, bode: await this.#ask(work.design, { thorough }, signal) };
    this.showProblem(null);
    if (!this.#current.bode.hasAllNotes) {
      this.#latestNotes.run(later => this.#update(true, later), this.#fail, paces.settle);
    }
    await this.#draw();
  }

  /** Pins change only with the view or the band, so a slider costs nothing here. */
  #followPins() {
    if (this.settings.isCleared || !summary.value) return;
    const [view, { band }] = [this.#view(), summary.value];
    const key = view + band;
    const missing = work.pins.filter(pin => this.#pinned.get(pin)?.key !== key);
    if (missing.length === 0) return this.#latestPins.cancel();
    this.#latestPins.run(async signal => {
      for (const pin of missing) {
        const answer = await this.#ask(pin.design, { band, thorough: true }, signal).then(
          bode => ({ key, bode }),
          problem => ({ problem }),
        );
        signal.throwIfAborted();
        this.#pinned.set(pin, { view, ...answer });
      }
      await this.#draw();
    }, this.#fail);
  }

  async #draw() {
    if (!this.#current) return;
    const pins = work.pins
      .map(pin => ({ ...pin, ...this.#pinned.get(pin) }))
      .filter(pin => pin.view === this.#current.view);
    const name = nameOf(work.design);
    const label = pins.some(pin => pin.label === name) ? `${name} (current)` : name;
    const own = { label, colour: 0, bode: this.#current.bode };
    const designs = [own, ...pins.filter(pin => pin.bode)];
    const notesOf = pin => (pin.bode?.notes ?? [pin.problem.message]).map(note => `${pin.label}: ${note}`);
    this.#shaded = JSON.stringify(regions.value);
    const notes = [...own.bode.notes, ...pins.flatMap(notesOf)];
    if (notes.length > 0 && designs.every(({ bode }) => bode.curves.every(curve => curve.absent))) {
      return this.showNothing('There is nothing to plot.', notes);
    }
    await this.show(
      bodeFigure(designs, regions.value ?? []),
      bodeLegend(designs, regions.value ?? []),
      notes,
      `Bode plot of ${this.describe()}. Export gives its numbers.`,
    );
  }
}
