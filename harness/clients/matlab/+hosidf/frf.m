function result = frf(recording, from, to, varargin)
%FRF The response from one channel of a file to another, which can be a block. A struct of channels needs 'rate'.
  if isstruct(recording)
    recording = hosidf.datafile(recording, hosidf.scratch());
  end
  result = hosidf.call({'frf', char(recording)}, 'from', from, 'to', to, varargin{:});
end
