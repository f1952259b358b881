function result = fit(response, varargin)
%FIT A model with a delay, from a file, an frd or a result of hosidf.frf. It can be a block.
  if isstruct(response) || isa(response, 'frd')
    response = hosidf.datafile(response, hosidf.scratch());
  end
  result = hosidf.call({'fit', char(response)}, varargin{:});
end
