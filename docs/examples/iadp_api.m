function answer = iadp_api(path, body)
% IADP_API  GETs a path under /api/v1, or POSTs the struct BODY to it.
%   JSON comes back as a struct, and a file (.csv, .c) as text. The server is at IADP_URL, and
%   IADP_TOKEN holds any token. This calls curl, because Octave's webwrite can send only forms.
url = getenv('IADP_URL');
if isempty(url)
  url = 'http://127.0.0.1:8080';
end

% The request goes in a file of curl's options, so that no shell reads it.
options = {'url', [url '/api/v1' path]; 'noproxy', '127.0.0.1,localhost'};
if ~isempty(getenv('IADP_TOKEN'))
  options(end + 1, :) = {'header', ['Authorization: Bearer ' getenv('IADP_TOKEN')]};
end
if nargin > 1
  options(end + 1, :) = {'data-raw', jsonencode(body)};
end
options = strrep(strrep(options', '\', '\\'), '"', '\"');
name = tempname();
file = fopen(name, 'w');
cleanup = onCleanup(@() delete(name));
fprintf(file, '%s = "%s"\n', options{:});
fclose(file);

[status, answer] = system(['curl --silent --fail-with-body --config - < "' name '"']);
if status == 22
  problem = jsondecode(answer);
  error('iadp:refused', '%s', problem.detail);
elseif status ~= 0
  error('iadp:unreachable', 'No answer from %s: curl ended with status %d.', url, status);
elseif isempty(regexp(path, '\.(csv|c)(\?|$)', 'once'))
  answer = jsondecode(answer);
end
end
