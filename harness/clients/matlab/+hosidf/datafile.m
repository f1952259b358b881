function file = datafile(data, folder)
%DATAFILE Writes an frd, a result of hosidf.frf, or a struct of channels as CSV, and gives the file's path.
  if isa(data, 'frd')
    if ~issiso(data)
      error('hosidf:input', 'A block has one input and one output.');
    elseif exist('OCTAVE_VERSION', 'builtin')
      [values, omega] = frdata(data, 'vector');
      hz = omega / (2*pi);
    else
      [values, hz] = frdata(chgFreqUnit(absorbDelay(data), 'Hz'), 'v');
    end
    data = struct('frequency_hz', hz, 're', real(values), 'im', imag(values));
  elseif isfield(data, 'points')
    data = struct('frequency_hz', data.hz, 're', data.re, 'im', data.im, 'uncertainty', data.uncertainty);
  end
  columns = cellfun(@(column) double(column(:)), struct2cell(data)', 'UniformOutput', false);
  if numel(unique(cellfun(@numel, columns))) ~= 1 || ~all(cellfun(@isreal, columns))
    error('hosidf:input', 'The channels must be real and equally long.');
  end
  file = [tempname(folder), '.csv'];
  hosidf.write(file, [strjoin(fieldnames(data)', ','), newline, ...
    sprintf([repmat('%.17g,', 1, numel(columns) - 1), '%.17g\n'], [columns{:}]')]);
end
