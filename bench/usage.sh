#!/usr/bin/env bash
# Times the requests of the console's Overview with 100,000 tokens and 30 days of usage. Needs curl, jq and psql.
# Point it at a Latchkey with a scratch database, as a superuser: it replaces all usage there, and leaves its rows.
#
#   LATCHKEY_ADMIN_PASSWORD=... bench/usage.sh http://127.0.0.1:8080 postgresql://user:password@host:5432/database
set -euo pipefail
server=${1:?Give the URL of Latchkey} database=${2:?Give the URL of its database}
tokens=100000 requests=11
usage=$server/admin/v1/apis/bench/usage/usage

token=$(jq -n '{username: "admin", password: env.LATCHKEY_ADMIN_PASSWORD}' |
  curl -fsS --data-binary @- -H 'Content-Type: application/json' "$server/rest/abl/admin/v2/@authentication" | jq -r .apikey)
call() { curl -fsSg -H "Authorization: Bearer $token" -H 'Content-Type: application/json' "$@"; }
sql() { psql "$database" -qAtX -v ON_ERROR_STOP=1 "$@"; }
die() { echo "$*" >&2 && exit 1; }
ago() { date -u -d "$1 ago" +%FT%TZ; }

# fill PEAK: the busiest token makes that many more requests an hour than the least busy.
fill() { sql -v tokens="$tokens" -v peak="$1" -f "$(dirname "$0")/lib/usage.sql"; }

# measure NAME QUERY prints the time of the first request, and the median of those after it.
measure() {
  local times
  times=$(for _ in $(seq 0 "$requests"); do printf 'url = "%s"\noutput = /dev/null\n' "$usage$2"; done |
    call --fail-early -K - -w '%{time_total}\n')
  awk -v name="$1" -v first="$(head -1 <<<"$times")" -v median="$(tail -n +2 <<<"$times" | sort -n | sed -n "$(((requests + 1) / 2))p")" \
    'BEGIN { printf "  %-28s %6.0f ms, the first %6.0f ms\n", name, median * 1000, first * 1000 }'
}

# measure_rankings BY...
measure_rankings() {
  for by in "$@"; do
    measure "top by $by, an hour" "/top?by=$by&from=$(ago '1 hour')"
    measure "top by $by, a day" "/top?by=$by&from=$(ago '1 day')"
    measure "top by $by, 30 days" "/top?by=$by&from=$(ago '30 days')"
  done
  # When the hour turns, the server moves these rows away, and what is left is an easier case.
  [ "$(sql -c "select count(*) from usage_recent where api_id = $api and at = date_trunc('hour', now(), 'UTC')")" = "$tokens" ] ||
    die "The hour turned during the run. Run it again."
}

# The quick ranking must be the one that adding up every row gives.
confirm_ranking() {
  local expected
  expected=$(sql -c "
    select subject || ' ' || sum(total) from (
      select subject, allowed + limited + refused as total from usage_caller
      where api_id = $api and kind = 'user' and step = 'day'
      union all select user_identifier, allowed + limited + refused from usage_recent where api_id = $api) as counts
    group by subject order by sum(total) desc, subject limit 10")
  [ "$(call "$usage/top?by=user&from=$(ago '30 days')" | jq -r '.items[] | "\(.user) \(.allowed + .limited + .refused)"')" = "$expected" ] ||
    die "The ranking is wrong"
}

call -o /dev/null -d '{"account": "bench", "name": "usage"}' "$server/admin/v1/apis"
api=$(sql -c "select id from api where account = 'bench' and name = 'usage'")
requests=200 measure warm-up "" >/dev/null

fill 1000000
echo "$tokens tokens, a few of them much busier than the rest"
measure "usage, an hour" "?step=minute&from=$(ago '1 hour')"
measure "usage, a day" "?step=hour&from=$(ago '1 day')"
measure "usage, 30 days" "?step=day&from=$(ago '30 days')"
measure "one user's usage, 30 days" "?step=day&user=user-777"
measure "attention" /attention
measure_rankings token user
confirm_ranking
call "$usage/attention" | jq -e '[.expiring, .retired, .nearQuota | length] == [5, 5, 5]' >/dev/null || die "A list of attention is not full"

echo "Disk, with indexes"
sql -c "
  select format('  %-14s %9s rows, %5s MB, %s bytes a row', name, rows, bytes / 1000000, bytes / rows)
  from (values ('usage_caller', (select count(*) from usage_caller)), ('usage_recent', (select count(*) from usage_recent)),
      ('usage_api', (select count(*) from usage_api))) as tables (name, rows),
    pg_total_relation_size(name::regclass) as bytes"

fill 0
echo "$tokens tokens, all about equally busy"
requests=1 measure_rankings token
