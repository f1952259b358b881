function text = expression(value)
%EXPRESSION A number, a text, a result of hosidf.fit, or a tf, zpk or ss with its delay, as an expression in s.
  if isstruct(value)
    text = value.expression;
  elseif isnumeric(value)
    text = mat2str(double(value), 17);
  elseif ~isa(value, 'lti')
    text = char(value);
  elseif ~isct(value)
    error('hosidf:discrete', 'A block must be continuous. A loop states its clock under sampling.');
  elseif ~issiso(value)
    error('hosidf:input', 'A block has one input and one output.');
  else
    if isa(value, 'ss') && ~isempty(value.a)
      if ~exist('OCTAVE_VERSION', 'builtin') && hasInternalDelay(value)
        error('hosidf:input', 'A model with an internal delay is written as an expression, with exp(-s*T).');
      end
      [name, parts] = deal('ss', cell(1, 4));
      [parts{:}] = ssdata(value);
    elseif isa(value, 'zpk')
      [name, parts] = deal('zpk', cell(1, 3));
      [parts{:}] = zpkdata(value, 'v');
    else
      [name, parts] = deal('tf', cell(1, 2));
      [parts{:}] = tfdata(value, 'v');
    end
    parts = regexprep(cellfun(@hosidf.expression, parts, 'UniformOutput', false), '^zeros\(.*', '[]');
    text = sprintf('%s(%s)', name, strjoin(parts, ', '));

    % Octave's models have no delay, and no unit of time.
    if ~exist('OCTAVE_VERSION', 'builtin')
      if ~strcmp(value.TimeUnit, 'seconds')
        text = hosidf.expression(chgTimeUnit(value, 'seconds'));
      elseif totaldelay(value) > 0
        text = sprintf('%s * exp(-s*%.17g)', text, totaldelay(value));
      end
    end
  end
end
