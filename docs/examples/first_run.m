% Starts a run, waits for it and loads its samples. Keep iadp_api.m beside it. Writes run.csv here.
spec = struct('plant', 'cart-pole', 'duration', 2);
spec.controller = struct('type', 'lqr', 'Q', diag([1 10 1 1]));
result = iadp_api('/runs', spec);
while any(strcmp(result.state, {'queued', 'running'}))
  result = iadp_api(sprintf('/runs/%d?wait=30', result.id));
end
fprintf('run %d %s, cost %.4f\n', result.id, result.state, result.metrics.cost);

file = fopen('run.csv', 'w');
fwrite(file, iadp_api(sprintf('/runs/%d/samples.csv', result.id)));
fclose(file);
samples = dlmread('run.csv', ',', 1, 0);
angle = samples(:, strcmp({result.columns.name}, 'angle'));
fprintf('%d samples, last angle %.17g\n', numel(angle), angle(end));
% plot(samples(:, 1), angle)
