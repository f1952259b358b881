// One plotly.js plot. It keeps the user's zoom from one figure to the next.
import { asText } from './lines.js';
import { currentTheme, light } from './theme.js';

const config = { displayModeBar: false, doubleClick: 'autosize', showTips: false, showAxisRangeEntryBoxes: false };
const axes = ['xaxis', 'yaxis', 'yaxis2'];

export class Plot {
  #figure = null;
  #size = null;
  #zoomChanged;

  /** The range of each axis that the user has zoomed. With `whole`, the others reach as far as the data. */
  #zoom = {};

  /** Take the point nearest to the pointer as { at, meta }, where `at` is its frequency or time. */
  onPick = null;
  onHover = null;

  constructor(node, zoomChanged) {
    this.node = node;
    this.#zoomChanged = zoomChanged;
    new ResizeObserver(entries => {
      const { width, height } = entries.at(-1).contentRect;
      if (width === 0) return;
      this.#size = { width, height };
      if (this.#figure) this.draw(this.#figure);
    }).observe(node);
  }

  get isZoomed() {
    return Object.keys(this.#zoom).length > 0;
  }

  /** `figure` is a function of the zoom and the theme, since plotly.js changes the layout that it is given. */
  async draw(figure) {
    const isFirst = !this.#figure;
    this.#figure = figure;
    const drawn = Plotly.react(this.node, { ...this.#build(this.#size, currentTheme()), config });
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

  /** From the opening view to all of the data, and from any other view back. */
  toggleZoom() {
    this.#setZoom(this.isZoomed ? {} : { whole: true });
    this.draw(this.#figure);
  }

  /** The plot as it is zoomed, on its own: on white, with a title and a legend. */
  async image(format, title) {
    const { data, layout } = this.#build(null, light);
    Object.assign(layout, {
      title: { text: asText(title), x: 0.02, font: { size: 15 } },
      showlegend: true,
      // Under the plot, so that a long name takes none of its width.
      legend: { orientation: 'h', y: -0.14, yanchor: 'top' },
      margin: { l: 70, r: 20, t: 50, b: 50 },
    });
    const options = { format, width: 1000, height: 620, scale: format === 'png' ? 2 : 1, imageDataOnly: true };
    const content = await Plotly.toImage({ data, layout }, options);
    return format === 'png'
      ? new Blob([Uint8Array.from(atob(content), letter => letter.charCodeAt(0))], { type: 'image/png' })
      : new Blob([content], { type: 'image/svg+xml' });
  }

  #build(size, theme) {
    const { data, layout } = this.#figure(this.#zoom, theme);
    for (const name of axes.filter(one => layout[one] && this.#zoom[one])) {
      Object.assign(layout[name], { range: [...this.#zoom[name]], autorange: false });
    }
    return { data, layout: { ...layout, ...size } };
  }

  #listen() {
    const nearest = ({ points, yvals }) => {
      const distance = point => Math.abs(point.y - (yvals?.[0] ?? 0));
      const point = points.reduce((best, other) => (distance(other) < distance(best) ? other : best));
      return { at: point.customdata ?? point.x, meta: point.data.meta };
    };
    this.node.on('plotly_click', event => this.onPick?.(nearest(event)));
    this.node.on('plotly_hover', event => this.onHover?.(nearest(event)));
    this.node.on('plotly_unhover', () => this.onHover?.(null));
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
    this.#zoomChanged();
  }
}
