#!/usr/bin/env bash
# shellcheck disable=SC2154,SC2034
# Latchkey's rows. Each takes the contender's name.

readonly AS_ANN='X-Auth-User: ann;'
readonly STORED_KEY='header=Authorization: Bearer stored-key-{n}'

# refuses_check STATUS PATH CURL-ARGUMENT...
refuses_check() { refuses "$1" -H 'X-Forwarded-Method: GET' -H "X-Forwarded-Uri: $2" "${@:3}" "$origin$FORWARD"; }

run_plain_checks() {
  local request=("${CHECK[@]}" "header=Authorization: Bearer $token")
  costed "$1" load "$seconds"
}

row_forward() {
  local row_peer=${pids[nginx]:+run_on_nginx}
  refuses_check 401 /orders/1 --oauth2-bearer wrong
  refuses_check 403 /other/1 --oauth2-bearer "$token"
  request=("${CHECK[@]}" "header=Authorization: Bearer $token")
  measure "$1" forward "$AS_ANN"
}

# The caller uses Basic, as it does with Keycloak.
row_introspect() {
  refuses 401 --oauth2-bearer wrong -d "token=$token" "$origin$REST/@introspect"
  request=(method=POST "path=$REST/@introspect" "body=token=$token" "$FORM" "$(basic_header "ann:$password")")
  measure "$1" introspect '"active":true'
}

row_basic() {
  local row_peer=run_plain_checks
  refuses_check 401 /orders/1 -u ann:wrong
  request=("${CHECK[@]}" "$(basic_header "ann:$password")")
  measure "$1" basic "$AS_ANN"
}

row_proxy() {
  local row_peer=${pids[nginx]:+run_on_nginx}
  refuses 403 --oauth2-bearer "$token" "$origin$REST/other/1"
  request=("path=$REST/orders/1" "header=Authorization: Bearer $token")
  measure "$1" proxy 'order for ann.'
}

row_grants() {
  local row_peer=run_plain_checks
  refuses_check 403 /other/1 --oauth2-bearer "$many_grants_token"
  request=("${CHECK[@]}" "header=Authorization: Bearer $many_grants_token")
  measure "$1" grants "$AS_ANN"
}

limit_exchanges() { metric latchkey_limit_exchanges_total; }

# record_exchanges CONTENDER ROW records the exchanges a second that one more run sends for its limits.
record_exchanges() {
  local before
  before=$(limit_exchanges)
  load "$seconds"
  record "$1" "$2-exchanges" $((($(limit_exchanges) - before + seconds - 1) / seconds))
}

row_limits() {
  local row_peer=run_plain_checks
  request=("${CHECK[@]}" "header=Authorization: Bearer $limited_token")
  measure "$1" limits '"monthly";r='
  record_exchanges "$1" limits
}

row_over_limit() {
  local row_refuses=true row_peer=run_plain_checks
  say "$1: over-limit"
  request=("${CHECK[@]}" "header=Authorization: Bearer $spent_token")
  warm_up "$warm" $((warm / 2))
  refuses_check 429 /orders/1 --oauth2-bearer "$spent_token"
  timed "$1" over-limit
  record_exchanges "$1" over-limit
}

# No caller is busy enough to get a share in advance, so each check waits for the database.
row_rare_limits() {
  sql latchkey "update api_role set limits = '[{\"name\": \"daily\", \"requests\": 1000, \"per\": \"day\"}]' where name = 'one'"
  request=("${CHECK[@]}" "$STORED_KEY" from=0 "count=$in_use")
  present_all "$1"
  measure "$1" rare-limits '"daily";r='
  record_exchanges "$1" rare-limits
  sql latchkey "update api_role set limits = '[]' where name = 'one'"
}

# Each run starts at the same token, so one run has to reach them all.
present_all() {
  local window=1
  say "$1: presenting $in_use tokens"
  while load "$window" && ((answered < in_use + connections)); do
    ((window < 128)) || die "$1 could not load $in_use tokens"
    window=$((window * 2))
  done
}

live_heap_bytes() { jcmd "${pids[$1]}" GC.class_histogram | awk '/^Total/ { print $3 }'; }

usage_is_written() { [[ $(metric latchkey_usage_unwritten) == 0 ]]; }

row_tokens() {
  local heap=0 row_peer=run_plain_checks
  request=("${CHECK[@]}" "$STORED_KEY" from=0 "count=$in_use")
  if [[ $1 == jvm ]]; then heap=$(live_heap_bytes "$1"); fi
  present_all "$1"
  # Counts that wait to be written are not part of a cached token.
  await "$1" usage_is_written
  if [[ $1 == jvm ]]; then record "$1" token-bytes $((($(live_heap_bytes "$1") - heap) / in_use)); fi
  measure "$1" tokens 'X-Auth-User: user'
}

# No token is presented twice, so there are only so many to warm up with.
row_uncached() {
  local unseen=$in_use
  say "$1: uncached"
  request=("${CHECK[@]}" "$STORED_KEY" count=999999999)
  load_unseen "$seconds"
  timed "$1" uncached load_unseen
  request+=("from=$unseen")
  confirm 'X-Auth-User: user'
}

load_unseen() {
  load "$1" "from=$unseen"
  unseen=$((unseen + answered + connections + 1))
  ((unseen + answered / $1 < stored)) || die "The unseen tokens ran out: raise --stored or lower --seconds"
}

# More connections would only lengthen the queue for the password hash.
row_sign_on() {
  local row_connections=$((2 * $(nproc)))
  request=(method=POST "path=$REST/@authentication" 'header=Content-Type: application/json'
    "body={\"username\": \"ann\", \"password\": \"$password\"}")
  measure "$1" sign-on '"apikey"' $((warm < 6 ? warm : 6))
}

row_unknown_flood() { during_flood "$1" unknown-flood "${CHECK[@]}" 'header=Authorization: Bearer unknown-{n}'; }

# Each guess comes from another address, so that the throttle spares the server no work.
# "ann:wrong" fills whole Base64 groups, so what follows it lengthens the password.
row_password_flood() {
  during_flood "$1" password-flood "${CHECK[@]}" "$(basic_header ann:wrong)QUF{n}" 'header=X-Forwarded-For: {address}'
}

# during_flood CONTENDER ROW FLOOD-SETTING... times valid checks while a second wrk, as large, sends bad ones.
during_flood() {
  say "$1: $2"
  request=("${CHECK[@]}" "header=Authorization: Bearer $token")
  warm_up "$warm"
  # A flood leaves work behind it, so the runs without one all come first.
  timed "$1" "$2-before"
  start flood wrk -t1 -c"$connections" -d$((warm + runs * (seconds + 1) + 10))s --timeout 30s -s bench/lib/load.lua \
    "$origin" -- "${@:3}" from=0 count=999999999
  warm_up $((warm < 4 ? warm : 4))
  timed "$1" "$2"
  confirm "$AS_ANN"
  # On SIGINT wrk still prints its summary.
  kill -INT "${pids[flood]}" || die "The flood ended early; see $logs/flood.log"
  wait "${pids[flood]}"
  unset 'pids[flood]'
  read -r answered rate _ refused _ < <(sed -n 's/^summary //p' "$logs/flood.log" | tail -1)
  ((answered > 0 && refused == answered)) || die "Of the flood's $answered requests only $refused were refused"
  record "$1" "$2-rate" "$rate"
}
