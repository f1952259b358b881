function text = toml(keys, folder)
%TOML A struct as a loop file, with measured data in files in the folder. It knows no key: the tool checks those.
  names = fieldnames(keys)';
  sections = cellfun(@(name) isstruct(keys.(name)), names);
  lines = entries(rmfield(keys, names(sections)), folder);
  for name = names(sections)
    lines = [lines, {'', ['[', name{1}, ']']}, entries(keys.(name{1}), folder)]; %#ok<AGROW>
  end
  text = [strjoin(lines, newline), newline];
end

function lines = entries(table, folder)
  lines = cellfun(@(key) [key, ' = ', spell(key, table.(key), folder)], fieldnames(table)', 'UniformOutput', false);
end

function text = spell(key, value, folder)
  if isa(value, 'frd') || (isstruct(value) && isfield(value, 'points'))
    [~, name, extension] = fileparts(hosidf.datafile(value, folder));
    text = jsonencode([name, extension]);
    if ~strcmp(key, 'frf')
      text = ['{ frf = ', text, ' }'];
    end
  elseif isa(value, 'lti') || (isstruct(value) && isfield(value, 'expression'))
    text = jsonencode(hosidf.expression(value));
  elseif ischar(value) || isa(value, 'string')
    value = char(value);
    if any(strcmp(key, {'frf', 'file', 'psd'})) && isempty(regexp(value, '^([/\\]|[A-Za-z]:)', 'once'))
      value = fullfile(pwd, value);
    end
    text = strrep(jsonencode(value), '\/', '/');
  elseif iscell(value)
    text = ['[', strjoin(cellfun(@(item) spell(key, item, folder), value(:)', 'UniformOutput', false), ', '), ']'];
  elseif ~isscalar(value)
    if isvector(value) || isempty(value)
      text = spell(key, num2cell(value), folder);
    else
      text = spell(key, num2cell(value, 2), folder);
    end
  elseif isstruct(value)
    text = ['{ ', strjoin(entries(value, folder), ', '), ' }'];
  else
    text = lower(mat2str(value, 17));
  end
end
