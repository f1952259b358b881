function result = hosidf_closed(loop, hz)
%HOSIDF_CLOSED The steady state of a reset loop, as the variables of the tool's MAT file, such as Sn and peak_e.
%   LOOP is a struct with the fields plant, base (the reset element between resets) and gamma, and any of c1, c2, c3,
%   c4 and cs. A frequency without an answer has NaN, and RESULT.reason says why. hosidf.Loop does this and more.
  keys.reset.base = loop.base;
  keys.reset.gamma = loop.gamma;
  keys.blocks = rmfield(loop, {'base', 'gamma'});
  file = [tempname(hosidf.scratch()), '.mat'];
  try
    closed(hosidf.Loop(keys), 'hz', hz, 'out', file);
  catch failure
    if strcmp(failure.identifier, 'hosidf:discrete')
      rethrow(failure);
    end
    error('hosidf:failed', '%s', failure.message);
  end
  result = load(file);
  delete(file);
end
