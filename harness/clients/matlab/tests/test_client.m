% The package's tests, for Octave: run this script in its folder.
addpath('..');
pkg load control
warning('off', 'all');
hz = [0.3; 2];
s = 2i*pi*hz;

% A Clegg integrator has L_1 = (1 + j theta)/(j w) and L_3 = theta/(3 w).
clegg = hosidf.Loop(struct('reset', struct('base', tf(1, [1 0]), 'gamma', 0), 'blocks', struct('plant', 1)));
for gamma = [0.5 -0.5]
  theta = 4/pi * (1 - gamma)/(1 + gamma);
  result = open(clegg, 'hz', hz, 'harmonics', 2, 'set', struct('gamma', gamma));
  assert(result.harmonics.l, [(1 + 1i*theta)./s, theta/3./abs(s)], -1e-9);
end

system = tf([2 1], [1 4 9]);
for form = {system, ss(system), zpk(-0.5, roots([1 4 9]), 2), frd(system, sort([abs(s)', logspace(-1, 2, 60)]))}
  keys = struct();
  keys.blocks.plant = form{1};
  result = open(hosidf.Loop(keys), 'hz', hz, 'harmonics', 1);
  assert(result.harmonics.l, (2*s + 1)./(s.^2 + 4*s + 9), -1e-6);
end

% The last plant is measured, so 500 Hz has no answer. No shell reads the file's name.
result = closed(hosidf.Loop(keys, fullfile(hosidf.scratch(), 'a $(b) c.toml')), 'hz', [2 500]);
assert({result.ok, result.status, isnan(result.peak.e)}, {false, {'ok'; 'out-of-band'}, [false; true]});

randn('seed', 1);
u = randn(4000, 1);
keys.blocks.plant = hosidf.fit(hosidf.frf(struct('u', u, 'y', 3*u), 'u', 'y', 'rate', 10));
result = open(hosidf.Loop(keys), 'hz', 1, 'harmonics', 1);
assert(result.harmonics.l, 3, 1e-3);

keys.blocks.plant = '1/(2s + 1)';
fail('open(hosidf.Loop(keys))', 'write 2\*s');
keys.blocks.plant = tf(1, [1 -0.5], 0.1);
fail('hosidf.Loop(keys)', 'continuous');

% Without resets the largest error is |S|.
result = hosidf_closed(struct('plant', system, 'base', tf(1, [1 1]), 'gamma', 1, 'c3', 4), hz);
assert(result.peak_e, abs(squeeze(freqresp(feedback(1, 4 * system * tf(1, [1 1])), abs(s)))), -1e-9);
