#!/usr/bin/env bash
# Times the token list with 100,000 and then 1,000,000 tokens stored. Needs curl, jq and psql.
# Point it at a Latchkey with a scratch database: it leaves the tokens there.
#
#   LATCHKEY_ADMIN_PASSWORD=... bench/token-lists.sh http://127.0.0.1:8080 postgresql://user:password@host/database
set -euo pipefail
server=$1 database=$2 requests=300
tokens=$server/admin/v1/apis/bench/older/tokens

token=$(jq -n '{username: "admin", password: env.LATCHKEY_ADMIN_PASSWORD}' |
  curl -fsS --data-binary @- -H 'Content-Type: application/json' "$server/rest/abl/admin/v2/@authentication" | jq -r .apikey)
call() { curl -fsSg -H "Authorization: Bearer $token" -H 'Content-Type: application/json' "$@"; }
sql() { psql "$database" -qAtX -v ON_ERROR_STOP=1 -c "$1"; }

# Brings two APIs to half the total each, ten tokens to a user. The one that is listed has the older ids, which is the
# hard case: a scan of the primary key would pass all of the other's rows first.
fill() {
  for api in older newer; do
    sql "insert into token (api_id, hash, name, user_identifier, expiration, created_at)
         select api.id, sha256(n::text::bytea), 'token-' || n, 'user-' || n % ($1 / 20),
                case when n % 2 = 0 then now() + interval '1 year' + n * interval '1 second' end, clock_timestamp()
         from api, generate_series(1, $1 / 2) as n where account = 'bench' and api.name = '$api'"
  done
  sql "vacuum analyze token"
}

# The median time of many requests on one connection, after as many to warm up.
measure() {
  local median
  [ "$(call "$2" | jq '.items | length')" = 10 ] || { echo "$1: the page is not full" >&2; exit 1; }
  median=$(for _ in $(seq $((2 * requests))); do printf 'url = "%s"\noutput = /dev/null\n' "$2"; done |
    call -K - -w '%{time_total}\n' | tail -n "$requests" | sort -n | sed -n "$((requests / 2))p")
  awk -v name="$1" -v seconds="$median" 'BEGIN { printf "  %-28s %6.2f ms\n", name, seconds * 1000 }'
}

# The link to a late page, without walking there: a position stays valid without the filter that led to it.
deep() {
  call "$tokens?$2&sysfilter=$1" | jq -r --arg list "$tokens?$2" '$list + (.next | sub(".*&after="; "&after="))'
}

for total in 100000 1000000; do
  for api in older newer; do
    call -o /dev/null -d "{\"account\": \"bench\", \"name\": \"$api\"}" "$server/admin/v1/apis"
  done
  fill "$total"
  oldest=$(call "$tokens?sysorder=(id:asc)" | jq '.items[0].id')
  requests=2000 measure "warm-up" "$tokens" >/dev/null
  echo "$total tokens"
  measure "first page" "$tokens"
  measure "deep page" "$(deep "less(id:$((oldest + 50)))" pagesize=10)"
  measure "one user's tokens" "$tokens?sysfilter=equal(userIdentifier:'user-777')"
  measure "deep page, by name" "$(deep "greater(name:'token-99')" 'sysorder=(name:asc)')"
  measure "byName with a prefix" "$tokens?userfilter=byName(name:'TOKEN-$((total / 20 - 1))_')"
  measure "deep page, by expiration" "$(deep 'equal(expiration:null)' 'sysorder=(expiration:asc)')"
  requests=10 measure "sorted by lastUsedAt" "$tokens?sysorder=(lastUsedAt:desc)"
  if [ "$total" != 1000000 ]; then
    for api in older newer; do call -X DELETE "$server/admin/v1/apis/bench/$api"; done
  fi
done
