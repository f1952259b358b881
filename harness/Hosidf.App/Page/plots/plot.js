// One plotly.js plot. It keeps the user's zoom from one figure to the next.
import { asText } from './lines.js';

const config = { displayModeBar: false, doubleClick: 'autosize', showTips: false, showAxisRangeEntryBoxes: false };
const axes = ['xaxis', 'yaxis', 'yaxis2'];

export class Plot {
  #figure = null;
  #zoom = {};
  #size = null;
  #zoomChanged;

  /** Takes the x of a click. */
  onPick = null;

  constructor(node, zoomChanged) {
    this.node = node;
    this.#zoomChanged = zoomChanged;
    new ResizeObserver(
      ([
        {
          contentRect: { width, height },
        },
      ]) => {
        this.#size = { width, height };
        if (this.#figure) this.draw(this.#figure);
      },
    ).observe(node);
  }

  /** `figure` is a function, since plotly.js changes the layout that it is given. It takes the zoomed ranges. */
  async draw(figure) {
    const isFirst = !this.#figure;
    this.#figure = figure;
    const drawn = Plotly.react(this.node, { ...this.#build(this.#size), config });
    if (isFirst) this.#listen();
    await drawn;
  }

  clear() {
    if (this.#figure) Plotly.purge(this.node);
    this.#figure = null;
    this.forgetZoom(true);
  }

  /** Another signal has other sizes, but may well be wanted over the same stretch of x. */
  forgetZoom(includingX) {
    this.#setZoom(includingX || !this.#zoom.xaxis ? {} : { xaxis: this.#zoom.xaxis });
  }

  unzoom() {
    this.forgetZoom(true);
    this.draw(this.#figure);
  }

  /** The plot as it is zoomed, on its own: with a title and a legend. */
  async image(format, title) {
    const { data, layout } = this.#build(null);
    Object.assign(layout, {
      title: { text: asText(title), x: 0.02, font: { size: 15 } },
      showlegend: true,
      margin: { l: 70, r: 20, t: 50, b: 50 },
    });
    const options = { format, width: 1000, height: 620, scale: format === 'png' ? 2 : 1, imageDataOnly: true };
    const content = await Plotly.toImage({ data, layout }, options);
    return format === 'png'
      ? new Blob([Uint8Array.from(atob(content), letter => letter.charCodeAt(0))], { type: 'image/png' })
      : new Blob([content], { type: 'image/svg+xml' });
  }

  #build(size) {
    const { data, layout } = this.#figure(this.#zoom);
    for (const [name, range] of Object.entries(this.#zoom)) {
      if (layout[name]) Object.assign(layout[name], { range: [...range], autorange: false });
    }
    return { data, layout: { ...layout, ...size } };
  }

  #listen() {
    this.node.on('plotly_click', ({ points: [point] }) => this.onPick?.(point.x));
    this.node.on('plotly_relayout', change => {
      const touched = suffix =>
        axes.filter(name => Object.keys(change).some(key => key.startsWith(`${name}.${suffix}`)));
      const zoom = { ...this.#zoom };
      for (const name of touched('range')) zoom[name] = [...this.node.layout[name].range];
      this.#setZoom(touched('autorange').length > 0 ? {} : zoom);
      this.draw(this.#figure);
    });
  }

  #setZoom(zoom) {
    this.#zoom = zoom;
    this.#zoomChanged(Object.keys(zoom).length > 0);
  }
}
