function answer = ask(args)
%ASK The answer of "hosidf batch" to a cell array of words. One process serves all calls, and no shell sees them.
  persistent tool count
  if isempty(tool) || ~strcmp(tool.folder, pwd)
    tool = [];
    tool = start();
    count = 0;
  end
  count = count + 1;

  % If Ctrl+C ends this call, the process goes with its last reference, and the next call starts another.
  running = tool;
  tool = [];
  running.send(jsonencode(struct('id', count, 'args', {args})));
  line = running.receive();
  if ~ischar(line)
    error('hosidf:tool', ['The hosidf tool is not found, or ended before it answered. Put it on the path as its ', ...
      'README says, or name it in the environment variable HOSIDF.']);
  end
  tool = running;
  answer = jsondecode(line);
end

function tool = start()
  named = getenv('HOSIDF');
  if isempty(named)
    words = {'hosidf'};
  elseif exist(named, 'file') == 2
    words = {named};
  else
    words = strrep(regexp(named, '"[^"]*"|\S+', 'match'), '"', '');
  end
  tool.folder = pwd;
  if exist('OCTAVE_VERSION', 'builtin')
    [input, output, id] = popen2(words{1}, [words(2:end), {'batch'}]);
    tool.send = @(line) [fputs(input, [line, newline]), fflush(input)];
    tool.receive = @() read_pipe(output, id);
    tool.stop = onCleanup(@() [fclose(input), fclose(output), waitpid(id, WNOHANG) == 0 && kill(id, 9) == 0 && waitpid(id) > 0]);
  else
    builder = java.lang.ProcessBuilder([words, {'batch'}]);
    builder.directory(java.io.File(pwd));
    try
      process = builder.start();
    catch
      tool.send = @(line) [];
      tool.receive = @() -1;
      return
    end
    writer = java.io.PrintStream(process.getOutputStream(), true, 'UTF-8');
    reader = java.io.BufferedReader(java.io.InputStreamReader(process.getInputStream(), 'UTF-8'));
    tool.send = @(line) writer.println(java.lang.String(line));
    tool.receive = @() read_java(process, reader);
    tool.stop = onCleanup(@() process.destroy());
  end
end

function line = read_pipe(output, id)
% Octave's fgetl looks past the end of a line, and would wait there.
  line = '';
  while isempty(line) || line(end) ~= newline
    has_ended = waitpid(id, WNOHANG) ~= 0;
    part = fread(output, Inf, 'char=>char')';
    fclear(output);
    line = [line, part]; %#ok<AGROW>
    if isempty(part) && has_ended
      line = -1;
      return
    elseif isempty(part)
      pause(0.002);
    end
  end
end

function line = read_java(process, reader)
% MATLAB sees Ctrl+C only outside Java.
  while process.isAlive() && ~reader.ready()
    pause(0.002);
  end
  line = char(reader.readLine());
  if isempty(line)
    line = -1;
  end
end
