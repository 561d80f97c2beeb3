#!/usr/bin/env bash
# A run, its exports and a sweep, with curl and jq. Writes run.csv, policy.c and summary.csv here.
set -euo pipefail
url=${IADP_URL:-http://127.0.0.1:8080}

# api PATH [CURL OPTION]...   A refusal ends the script, with the server's reason.
api() {
    local answer
    if ! answer=$(curl -sS --fail-with-body --noproxy 127.0.0.1,localhost "$url/api/v1$1" "${@:2}" \
        -H @<(echo "${IADP_TOKEN:+Authorization: Bearer $IADP_TOKEN}")); then
        jq -r .detail <<<"$answer" >&2
        return 1
    fi
    printf '%s\n' "$answer"
}

# await PATH   Prints a run or a sweep once it has ended.
await() {
    local record
    while record=$(api "$1?wait=30"); do
        jq -e 'select(.state != "queued" and .state != "running")' <<<"$record" && return
    done
    return 1
}

run=$(api /runs -d '{"plant": "cart-pole", "duration": 2, "controller": {"type": "lqr"}}' | jq .id)
await "/runs/$run" | jq -r '"run \(.id) \(.state), cost \(.metrics.cost)"'
api "/runs/$run/samples.csv" >run.csv
api "/runs/$run/policy.c" >policy.c

sweep=$(api /sweeps -d '{
    "run": {"plant": "cart-pole", "duration": 2, "controller": {"type": "lqr"}},
    "vary": {"plant_options.noise": [0.001, 0.01], "seed": [1, 2, 3]}
}' | jq .id)
await "/sweeps/$sweep" | jq -r '"sweep \(.id) \(.state), \(.runs | length) runs"'
api "/sweeps/$sweep/summary.csv" >summary.csv
