#!/usr/bin/env bash
# shellcheck disable=SC2154,SC2034
# Starts Latchkey with its default settings, metrics included, and gives it the API that the rows use.

readonly REST=/rest/bench/orders/v1
readonly FORWARD=/auth/bench/orders/forward
readonly CHECK=("path=$FORWARD" 'header=X-Forwarded-Method: GET' 'header=X-Forwarded-Uri: /orders/1')
readonly FORM='header=Content-Type: application/x-www-form-urlencoded'

basic_header() { echo "header=Authorization: Basic $(printf %s "$1" | base64 -w0)"; }

metric() { http "http://127.0.0.1:$management_port/q/metrics" | awk -v name="$1" '$1 == name { printf "%d", $2 }'; }

# The JVM form as docs/operations.md installs it, so that it has the launcher's options.
install_archive() {
  say "Unpacking and preparing $archive"
  mkdir "$scratch/latchkey"
  tar -xzf "$archive" -C "$scratch/latchkey" --strip-components=1
  "$scratch/latchkey/bin/latchkey" --prepare >"$logs/prepare.log" 2>&1 || die "Could not prepare; see $logs/prepare.log"
}

# bench_latchkey CONTENDER COMMAND...
bench_latchkey() {
  origin=http://127.0.0.1:$latchkey_port
  local row ready=http://127.0.0.1:$management_port/q/health/ready
  local launch=(env "LATCHKEY_ADMIN_PASSWORD=$password" "LATCHKEY_DATA_DIR=$scratch/data" LATCHKEY_TRUSTED_PROXIES=127.0.0.1/32
    "QUARKUS_DATASOURCE_JDBC_URL=jdbc:postgresql://127.0.0.1:$postgres_port/latchkey"
    QUARKUS_DATASOURCE_USERNAME=bench "QUARKUS_DATASOURCE_PASSWORD=$postgres_password"
    QUARKUS_HTTP_HOST=127.0.0.1 "QUARKUS_HTTP_PORT=$latchkey_port"
    QUARKUS_MANAGEMENT_HOST=127.0.0.1 "QUARKUS_MANAGEMENT_PORT=$management_port" "${@:2}")

  if [[ -z $token ]]; then
    say "Setting Latchkey up"
    start "$1" "${launch[@]}"
    await "$1" http "$ready"
    create_api
    stop "$1"
    if [[ ,$rows, =~ ,(tokens|counting|rare-limits|uncached), ]]; then store_tokens; fi
  fi
  timed_start "$1" "$ready" "${launch[@]}"
  for row in ${ALL_ROWS//,/ }; do
    if listed "$row" "$rows"; then "row_${row//-/_}" "$1"; fi
  done
  stop "$1"
}

# create COLLECTION JQ-EXPRESSION
create() {
  jq -n --arg password "$password" "$2" |
    http --oauth2-bearer "$admin" -H 'Content-Type: application/json' -d @- "$origin/admin/v1/$1"
}

create_api() {
  local admin api=apis/bench/orders grant='{resource: "orders/**", permissions: ["read"]}'
  admin=$(http -d "username=admin&password=$password" "$origin/rest/abl/admin/v2/@authentication" | jq -er .apikey)
  {
    create apis "{account: \"bench\", name: \"orders\", upstream: \"http://127.0.0.1:$backend_port\"}"
    create $api/roles "{name: \"one\", grants: [$grant]}"
    create $api/roles "{name: \"many\", grants: [(range(999) |
      {resource: [\"area\\(.)/**\", \"orders/*/part\\(.)\", \"*/item\\(.)/**\"][. % 3], permissions: [\"read\"]}), $grant]}"
    create $api/users "{name: \"ann\", password: \$password, roles: [\"one\"]}"
    if listed jwt "$rows"; then create $api/issuers "$(new_issuer)"; fi
  } >/dev/null
  token=$(create $api/tokens '{name: "one", userIdentifier: "ann", roles: ["one"]}' | jq -er .apikey)
  many_grants_token=$(create $api/tokens '{name: "many", userIdentifier: "ann", roles: ["many"]}' | jq -er .apikey)
  limited_token=$(create $api/tokens '{name: "limited", userIdentifier: "ann", roles: ["one"], limits: [
    {name: "burst", requests: 5000000, per: "second"}, {name: "monthly", requests: 1000000000, per: "month"}]}' | jq -er .apikey)
  spent_token=$(create $api/tokens '{name: "spent", userIdentifier: "ann", roles: ["one"], limits: [
    {name: "monthly", requests: 100, per: "month"}]}' | jq -er .apikey)
}

# Their values are stored-key-000000000 and upwards, as load.lua writes "stored-key-{n}".
store_tokens() {
  say "Storing $stored tokens"
  sql latchkey "
    insert into token (api_id, hash, name, user_identifier, role_ids)
    select api_id, sha256(convert_to('stored-key-' || lpad(n::text, 9, '0'), 'UTF8')), 'key' || n, 'user' || n, array [id]
    from api_role, generate_series(0, $stored - 1) as n
    where name = 'one'"
  sql latchkey 'vacuum analyze token'
  sql latchkey checkpoint
}
