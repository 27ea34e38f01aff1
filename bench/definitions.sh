#!/usr/bin/env bash
# Times a definition of tokens by hash: the first apply, and a repeat. Needs curl and openssl.
# Point it at a Latchkey with a scratch database: it leaves the tokens there.
#
#   LATCHKEY_ADMIN_PASSWORD=... bench/definitions.sh http://127.0.0.1:8080 [COUNT]...
set -euo pipefail
server=$1
(($# > 1)) || set -- "$server" 25000 100000
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# apply API EXPECTED-CHANGES prints the seconds that it took.
apply() {
  curl -fsS -u "admin:$LATCHKEY_ADMIN_PASSWORD" -T "$scratch/api.yaml" -o "$scratch/reply" -w '%{time_total}' \
    "$server/admin/v1/apis/bench/$1/definition"
  [[ $(grep -c '"action"' "$scratch/reply") == "$2" ]] || { echo "Expected $2 changes" >&2; return 1; }
}

for count in "${@:2}"; do
  openssl rand -hex $((32 * count)) | fold -w 64 |
    awk 'BEGIN { print "tokens:" } { printf "  - name: key%d\n    sha256: %s\n    roles: [Read only]\n", NR, $0 }' >"$scratch/api.yaml"
  api=keys$count-$RANDOM
  first=$(apply "$api" $((count + 1)))
  repeat=$(apply "$api" 0)
  echo "$count tokens: $first s, and $repeat s for a repeat"
done
