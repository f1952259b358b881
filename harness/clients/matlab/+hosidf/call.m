function result = call(words, varargin)
%CALL Any command of the hosidf tool, as in hosidf.call({'golden', 'check'}, 'traces', 'traces').
%   Each name and value is the flag of that name: 'hz', [1 10], 'add_excitation', true, 'set', struct('gamma', 0.2).
%   RESULT is the command's JSON as a struct, or has the field text. RESULT.ok is false if a check failed or a point
%   has no answer. A key of the points is also a column, as in RESULT.hz and RESULT.peak.e, with NaN for no answer.
%   RESULT.harmonics.e is complex, with a column for each of RESULT.orders.
%   A mistake is an error with the identifier hosidf:input, and a warning has the identifier hosidf:CODE.
  args = cellstr(words);
  if mod(numel(varargin), 2)
    error('hosidf:input', 'Options come as a name and a value.');
  end
  for k = 1:2:numel(varargin)
    args = [args, flags(['--', strrep(char(varargin{k}), '_', '-')], varargin{k + 1})]; %#ok<AGROW>
  end

  answer = hosidf.ask(args);
  errors = answer.errors;
  if isempty(errors)
    errors = {};
  end
  result = answer.result;
  if answer.exit == 2
    error('hosidf:input', '%s', strjoin(errors', newline));
  elseif isempty(result) && answer.exit ~= 0
    error('hosidf:failed', '%s', strjoin(errors', newline));
  elseif isempty(result)
    result = struct('text', '');
    if isfield(answer, 'text')
      result.text = answer.text;
    end
  elseif isfield(result, 'points')
    result = with_columns(result);
  end
  result.ok = answer.exit == 0;
  for k = 1:numel(answer.codedWarnings)
    warning(['hosidf:', strrep(answer.codedWarnings(k).code, '-', '_')], '%s', answer.codedWarnings(k).message);
  end
  for k = 1:numel(errors)
    warning('hosidf:failed', '%s', errors{k});
  end
end

function words = flags(flag, value)
  if islogical(value)
    words = repmat({flag}, 1, value);
  elseif isstruct(value)
    words = cellfun(@(name) [flag, '=', name, '=', hosidf.expression(value.(name))], fieldnames(value)', ...
      'UniformOutput', false);
  elseif isnumeric(value)
    words = {[flag, '=', regexprep(sprintf('%.17g,', value), ',$', '')]};
  else
    words = {[flag, '=', char(value)]};
  end
end

function result = with_columns(result)
  points = result.points;
  if isstruct(points)
    points = num2cell(points);
  end
  answered = find(cellfun(@(point) isfield(point, 'orders'), points))';
  if ~isempty(answered)
    result.orders = unique(cell2mat(cellfun(@(point) point.orders(:), points(answered), 'UniformOutput', false)))';
  end
  for k = answered
    for name = fieldnames(points{k}.harmonics)'
      if k == answered(1)
        result.harmonics.(name{1}) = nan(numel(points), numel(result.orders));
      end
      result.harmonics.(name{1})(k, result.orders <= points{k}.orders(end)) = 0;
      result.harmonics.(name{1})(k, ismember(result.orders, points{k}.orders)) = points{k}.harmonics.(name{1}) * [1; 1i];
    end
  end
  for k = 1:numel(points)
    result = with_entry(result, points{k}, k, numel(points));
  end
end

function columns = with_entry(columns, point, k, count)
  for name = setdiff(fieldnames(point)', {'orders', 'harmonics', 'codedWarnings', 'resetPhases', 'resetSamples'})
    value = point.(name{1});
    blanks = {struct(), nan(count, 1), repmat({''}, count, 1)};
    kind = [isstruct(value) && isscalar(value), isnumeric(value) && isscalar(value), ischar(value)];
    if any(kind) && ~isfield(columns, name{1})
      columns.(name{1}) = blanks{kind};
    end
    if kind(1)
      columns.(name{1}) = with_entry(columns.(name{1}), value, k, count);
    elseif kind(2)
      columns.(name{1})(k) = value;
    elseif kind(3)
      columns.(name{1}){k} = value;
    end
  end
end
