function write(file, text)
%WRITE Writes a text as UTF-8.
  [id, message] = fopen(file, 'w');
  if id < 0
    error('hosidf:input', '%s: %s', file, message);
  end
  fwrite(id, unicode2native(text, 'UTF-8'));
  fclose(id);
end
