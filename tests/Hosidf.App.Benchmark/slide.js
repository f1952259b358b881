// Moves the slider by a step, and gives the milliseconds until the last answer and until the painted frame.
async function slide(selector, step) {
  const panels = ['margins', 'open-loop', 'closed-loop'].map(id => document.getElementById(id));
  const curves = () => panels.slice(1).map(panel => panel.querySelector('.scatterlayer').innerHTML);
  const [slider, before] = [document.querySelector(selector), curves()];
  const drawn = new Promise(resolve => {
    const observer = new MutationObserver(() => {
      if (panels.some(panel => panel.ariaBusy === 'true')) return;
      observer.disconnect();

      // A task that an animation frame posts runs once that frame has been painted.
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => resolve(performance.now());
      requestAnimationFrame(() => port2.postMessage(null));
    });
    for (const panel of panels) observer.observe(panel, { attributeFilter: ['aria-busy'] });
  });

  performance.clearResourceTimings();
  slider.valueAsNumber += step;
  const start = performance.now();
  slider.dispatchEvent(new Event('input', { bubbles: true }));
  const end = await drawn;

  if (curves().some((now, index) => now === before[index])) throw new Error('A plot was not redrawn.');
  const answers = performance.getEntriesByType('resource').filter(({ name }) => /bode|summary/.test(name));
  return [Math.max(...answers.map(answer => answer.responseEnd)) - start, end - start];
}
