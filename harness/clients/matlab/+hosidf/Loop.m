classdef Loop
%LOOP A reset loop, from a loop file, the name of a bundled loop, or a struct with the keys of a loop file.
%   In a struct, a block may also be a tf, zpk, ss or frd, or a result of hosidf.frf or hosidf.fit. A list of tables is
%   a cell array of structs. Each command takes its flags as names and values: see hosidf.call.
%
%     keys.reset = struct('base', tf(1, [1 0]), 'gamma', 0);
%     keys.blocks.plant = tf(1, [1 1]);
%     result = closed(hosidf.Loop(keys), 'hz', [0.1 1], 'set', struct('gamma', 0.2));

  properties (SetAccess = private)
    path  % The loop file, or the name of a bundled loop.
  end

  methods
    function loop = Loop(source, file)
      % LOOP(KEYS, FILE) keeps the loop as FILE, with its measured data beside it.
      if ~isstruct(source)
        loop.path = char(source);
        return
      elseif nargin < 2
        file = [tempname(hosidf.scratch()), '.toml'];
      end
      loop.path = char(file);
      folder = fileparts(loop.path);
      if isempty(folder)
        folder = pwd;
      end
      hosidf.write(loop.path, hosidf.toml(source, folder));
    end

    function result = open(loop, varargin)
      % The open-loop harmonics and the margins.
      result = hosidf.call({'open', loop.path}, varargin{:});
    end

    function result = closed(loop, varargin)
      % The closed-loop harmonics and peaks.
      result = hosidf.call({'closed', loop.path}, varargin{:});
    end

    function result = resets(loop, varargin)
      % The frequency ranges with more than two resets a period.
      result = hosidf.call({'resets', loop.path}, varargin{:});
    end

    function result = simulate(loop, varargin)
      % Simulated steady states, or a response from rest.
      result = hosidf.call({'simulate', loop.path}, varargin{:});
    end

    function result = stability(loop, varargin)
      % Each stability condition, with its verdict.
      result = hosidf.call({'stability', loop.path}, varargin{:});
    end

    function result = run(loop, varargin)
      % The figures of the scenarios.
      result = hosidf.call({'run', loop.path}, varargin{:});
    end

    function result = check(loop, varargin)
      % The limits of the tuning problem, without a search.
      result = hosidf.call({'check', loop.path}, varargin{:});
    end

    function result = tune(loop, varargin)
      % The best design that the search finds. 'out' names a file for it.
      result = hosidf.call({'tune', loop.path}, varargin{:});
    end

    function result = export(loop, varargin)
      % The sampled controller as code: in the field text, or in the file 'out'.
      result = hosidf.call({'export', loop.path}, varargin{:});
    end

    function result = verify(loop, varargin)
      % The accuracy gate on this loop.
      result = hosidf.call({'verify', loop.path}, varargin{:});
    end

    function result = report(loop, varargin)
      % Writes the loop's report into the folder 'out'.
      result = hosidf.call({'report', loop.path}, varargin{:});
    end
  end
end
