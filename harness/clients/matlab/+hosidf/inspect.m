function result = inspect(file, varargin)
%INSPECT The channels of a measurement file.
  result = hosidf.call({'inspect', char(file)}, varargin{:});
end
