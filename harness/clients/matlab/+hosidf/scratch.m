function folder = scratch()
%SCRATCH A folder for loops and data that were built here. It goes when the session ends.
  persistent path removal
  if isempty(path)
    mlock();
    path = tempname();
    mkdir(path);
    made = path;
    if exist('OCTAVE_VERSION', 'builtin')
      removal = onCleanup(@() [confirm_recursive_rmdir(false), rmdir(made, 's')]); %#ok<NASGU>
    else
      removal = onCleanup(@() rmdir(made, 's')); %#ok<NASGU>
    end
  end
  folder = path;
end
