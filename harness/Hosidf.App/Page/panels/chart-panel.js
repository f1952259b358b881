// A chart that follows the design, with the pinned designs laid over it.
import { chartFigure } from '../plots/chart-figure.js';
import { chartLegend, chartReadout } from '../plots/chart-legend.js';
import { isCutOff } from '../plots/chart-lines.js';
import { chartTable } from '../plots/chart-table.js';
import { follow } from '../server/api.js';
import { Latest, paceOf, paces } from '../server/latest.js';
import { edits, nameOf, on, work } from '../state/work.js';
import { regions, summary } from './findings.js';
import { Panel } from './panel.js';

export class ChartPanel {
  #options;
  #latest;
  #latestPins = new Latest();

  /** The last chart of the design, and of each pin, with the settings that it is for. */
  #current = null;
  #pinned = new WeakMap();
  #shaded = '[]';

  /** Whether the design has changed while the panel was hidden, and whether it is another one than is drawn. */
  #isStale = false;
  #isOfAnotherLoop = false;

  /**
   * `change` names the panel's settings and their event. Of the options, `route` gives the chart, and `describe` puts
   * it in words. The others are optional: `drawn` hears of each chart, `suffix` names an export, `data` maps formats
   * to their writers, `sharedWithPins` gives settings that the pins take from the chart, `isAlone` leaves the pins
   * out, and `isShaded` shows the multiple-reset regions.
   */
  constructor(id, change, options) {
    this.#options = { suffix: () => id, ...options };
    this.panel = new Panel(id, change, {
      exported: () => ({
        suffix: this.#options.suffix(),
        title: this.#pins().length > 0 ? options.describe() : `${nameOf(work.design)}: ${options.describe()}`,
      }),
      data: options.data ?? { csv: () => chartTable(this.#current.chart) },
      redraw: () => this.#draw(),
    });
    this.#latest = new Latest(this.panel.node);
    on([...edits, change], kind => this.#follow(kind));
    on(['view'], () => this.#followView());
    on(['pins', 'theme'], () => this.#draw());
    summary.watch(() => this.#followPins());
    if (options.isShaded) regions.watch(found => JSON.stringify(found) !== this.#shaded && this.#draw());
  }

  #pins = () => (this.#options.isAlone ? [] : work.pins);

  #view = () => JSON.stringify([this.panel.settings, work.sweep]);

  #ask(design, more, signal, arrived) {
    const request = { design, ...work.sweep, ...this.panel.settings, ...more };
    return follow(this.#options.route, request, signal, arrived);
  }

  #followView() {
    const { node } = this.panel;
    if (node.hidden ? node.ariaBusy === 'true' : this.#isStale) this.#follow('view');
    else this.#draw();
  }

  #follow(change) {
    const { panel } = this;
    if (![...edits, 'view'].includes(change) || change === 'load') panel.plot.forgetZoom(change === 'load');
    this.#isOfAnotherLoop ||= change === 'load';
    this.#isStale = panel.node.hidden;
    if (panel.node.hidden || panel.settings.isCleared) {
      this.#latest.cancel();
      this.#latestPins.cancel();
      panel.showProblem(null);
      return this.#forget(panel.settings.isCleared ? 'Cleared. Plot brings it back.' : '');
    }
    const pace = change === 'slide' && !panel.isVisible ? paces.settle : paceOf(change);
    this.#latest.run(signal => this.#update(signal), this.#fail, pace);
  }

  #forget(reason) {
    this.#current = null;
    this.#options.drawn?.(null);
    this.panel.showNothing(reason);
  }

  #fail = problem => {
    this.panel.showProblem(problem);
    if (this.#isOfAnotherLoop) this.#forget('There is nothing to plot yet.');
  };

  async #update(signal) {
    const [view, { classList }] = [this.#view(), this.panel.node];
    classList.remove('arriving');
    await this.#ask(work.design, {}, signal, chart => {
      [this.#current, this.#isOfAnotherLoop] = [{ view, chart }, false];
      classList.toggle('arriving', Boolean(chart.progress));
      this.panel.showProblem(null);
      this.#options.drawn?.(chart);
      return this.#draw();
    });
  }

  /** Pins change only with the view or the band, so a slider costs nothing here. */
  #followPins() {
    if (!this.#current || !summary.value || this.panel.node.hidden) return;
    const { view, chart } = this.#current;
    const more = { band: summary.value.band, ...this.#options.sharedWithPins?.(chart) };
    const key = view + JSON.stringify(more);
    const missing = this.#pins().filter(pin => this.#pinned.get(pin)?.key !== key);
    if (missing.length === 0 || view !== this.#view()) return;
    this.#latestPins.run(async signal => {
      for (const pin of missing) {
        const found = { key, view };
        await this.#ask(pin.design, more, signal, arrived => {
          found.chart = arrived;
        }).catch(problem => Object.assign(found, { problem, chart: null, key: problem.isUnreachable ? null : key }));
        signal.throwIfAborted();
        this.#pinned.set(pin, found);
      }
      await this.#paint();
    }, this.#fail);
  }

  #draw() {
    this.#followPins();
    return this.#paint();
  }

  async #paint() {
    if (!this.#current || this.panel.node.hidden) return;
    const { panel } = this;
    const pins = this.#pins()
      .map(pin => ({ ...pin, ...this.#pinned.get(pin) }))
      .filter(pin => pin.view === this.#current.view);
    const name = nameOf(work.design);
    const label = pins.some(pin => pin.label === name) ? `${name} (current)` : name;
    const own = { label, colour: 0, chart: this.#current.chart };
    const designs = [own, ...pins.filter(pin => pin.chart?.panes.length > 0)];
    const notesOf = pin => (pin.chart?.notes ?? [pin.problem.message]).map(note => `${pin.label}: ${note}`);
    const notes = [...own.chart.notes, ...pins.flatMap(notesOf)];
    const isEmpty = ({ chart }) => chart.lines.every(line => line.absent || !['own', 'peak'].includes(line.role));
    if (own.chart.panes.length === 0 || (notes.length > 0 && designs.every(isEmpty))) {
      return panel.showNothing(notes[0], notes.slice(1));
    }
    const shaded = (this.#options.isShaded && regions.value) || [];
    this.#shaded = JSON.stringify(regions.value);
    await panel.show({
      figure: chartFigure(designs, shaded, panel.hiddenLines),
      legend: chartLegend(designs, shaded, panel.hiddenLines),
      readout: point => chartReadout(designs, panel.hiddenLines, point),
      notes,
      description: `${this.#options.describe()}. Export gives its numbers.`,
      isCutOff: isCutOff(designs),
    });
  }
}
