// What tells one design from another, in the words of the form.

const listed = ({ form, expression, num, den, file, a, b, c, d }) =>
  ({ expression, coefficients: `[${num}] / [${den}]`, measured: file, matrices: `[${a}], [${b}], [${c}], ${d || 0}` })[
    form
  ];

/** The fields that decide the loop's behaviour, by their labels. */
function fieldsOf({ reset, cglp, higs, guards, after, gamma, parameters, blocks, crossover, sampling }) {
  const named = {
    cglp: `CgLp of ${cglp.lead}° at ${cglp.hz} Hz from ${cglp.corner} Hz`,
    higs: `HIGS of ${higs.hz} Hz with a gain of ${higs.gain}`,
  };
  const element = named[reset.form] ?? listed(reset);
  const resets = !['none', 'higs'].includes(reset.form);
  const clock = [`${sampling.rate} Hz`, sampling.latency && `${sampling.latency} s late`, sampling.element];
  if (sampling.prewarp) clock.push('prewarped');
  const fields = [
    ['γ', resets && gamma],
    ['dead band', resets && guards.deadBand],
    ['dwell', resets && guards.dwell && `${guards.dwell} s`],
    ...parameters.map(({ name, expression, measured }) => [name, measured?.file ?? expression]),
    ['crossover', crossover && `${crossover} Hz`],
    ['sampling', sampling.rate && clock.filter(Boolean).join(', ')],
    ['Cr', element],
    ['after', !['cglp', 'none'].includes(reset.form) && after],
    ...Object.entries(blocks).map(([key, block]) => [key === 'plant' ? 'P' : `C${key[1]}`, listed(block)]),
  ];
  return new Map(fields.filter(([, text]) => text && text.trim()));
}

/** What `design` has where it differs from `other`, such as "γ = 0.4; no Cs". */
export function differences(design, other) {
  const [own, others] = [fieldsOf(design), fieldsOf(other)];
  const changed = [...own].filter(([label, text]) => others.get(label) !== text);
  const missing = [...others.keys()].filter(label => !own.has(label));
  const parts = changed.map(([label, text]) => `${label} = ${text}`);
  return [...parts, ...(missing.length > 0 ? [`no ${missing.join(', ')}`] : [])].join('; ');
}
