% From a recording to a controller: measure, design, compare with the linear rival, and export.
% The rig is simulated here. The script writes its files into the current folder.
addpath(fullfile(fileparts(mfilename('fullpath')), '..', '..', 'harness', 'clients', 'matlab'));
if exist('OCTAVE_VERSION', 'builtin')
  pkg load control
end
rate = 5000;

% Measure. In place of a rig, noise drives a simulated stage behind a hold.
rng(1);
[num, den] = tfdata(c2d(tf(6.615e5, [83.57 279.4 5.837e5]), 1/rate), 'v');
u = randn(20000, 1);
y = filter([zeros(1, numel(den) - numel(num)), num], den, u) + 1e-6 * randn(size(u));
plant = hosidf.frf(struct('u', u, 'y', y), 'u', 'y', 'excitation', 'u', 'rate', rate);

% Design: the least error under a disturbance, with a bound on the sensitivity.
s = tf('s');
keys = struct('band_hz', [20 400], 'crossover_hz', 60);
keys.reset.cglp = struct('hz', 80, 'lead_deg', 10, 'corner_hz', 80);
keys.reset.gamma = 0;
keys.blocks.c3 = (1 + 2*pi*6/s) * (s/(2*pi*25) + 1)/(s/(2*pi*250) + 1) / (s/(2*pi*1500) + 1);
keys.blocks.plant = plant;
keys.sampling.rate_hz = rate;
keys.tune.minimise = struct('peak', 'e', 'input', 'd');
keys.tune.limits = {struct('peak', 'e', 'max', 2)};
keys.tune.vary.crossover_hz = [40 120];
tune(hosidf.Loop(keys, 'stage.toml'), 'effort', 0.01, 'out', 'tuned.toml', 'rival', 'rival.toml');

% Compare it with the best linear controller of the same order that the search found.
disp('design peak e at 50 Hz');
for name = {'tuned', 'rival'}
  result = closed(hosidf.Loop([name{1}, '.toml']), 'hz', 50, 'input', 'd');
  fprintf('%s %.9g\n', name{1}, result.peak.e);
end

export(hosidf.Loop('tuned.toml'), 'out', 'stage.h');
