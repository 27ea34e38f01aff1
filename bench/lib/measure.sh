#!/usr/bin/env bash
# shellcheck disable=SC2154
# Loads a server with wrk and checks what it answers. A row describes its request in the array "request", as the
# name=value settings of load.lua.

record() { (IFS=$'\t' && echo "$*" >>"$results"); }

# load SECONDS [SETTING]... sets answered, rate, p99, refused (a status over 399), broken and wrong.
load() {
  local summary
  summary=$(wrk -t1 -c"${row_connections:-$connections}" -d"$1s" --timeout 30s -s bench/lib/load.lua \
    "$origin" -- "${request[@]}" "${@:2}" | sed -n 's/^summary //p')
  read -r answered rate p99 refused broken wrong <<<"$summary"
  [[ -n $wrong ]] || die "wrk gave no result for $origin"
}

# warm_up LONGEST [SHORTEST] loads until three rates in a row are within 5% of each other.
warm_up() {
  local window=$((($1 + 14) / 15)) spent=0 last=0 before=0
  ((window > 1 || $1 < 2)) || window=2
  while ((spent < $1)); do
    load "$window"
    spent=$((spent + window))
    if ((spent >= ${2:-0})) && is_level "$rate" "$last" && is_level "$rate" "$before"; then
      say "  level after $spent s: $before, $last, $rate"
      return
    fi
    before=$last last=$rate
  done
  say "  the rate was not yet level after $spent s: $before, then $last"
}

is_level() { awk -v a="$1" -v b="$2" 'BEGIN { exit !(a <= 1.05 * b && b <= 1.05 * a) }'; }

# Reading every answer slows wrk, so timed runs count statuses and this run looks for the expected text.
confirm() {
  load 1 "expect=$1"
  ((answered > 0 && wrong + broken == 0)) || die "$wrong of $answered answers lacked '$1', and $broken requests broke"
}

# refuses STATUS CURL-ARGUMENT... shows that the server is really checking.
refuses() {
  local status
  status=$(http --no-fail --output /dev/null --write-out '%{http_code}' "${@:2}")
  [[ $status == "$1" ]] || die "Expected $1 from ${*: -1}, got $status"
}

# costed CONTENDER LOADER [ARGUMENT]... also sets cpu, the contender's microseconds for each answer.
costed() {
  local before
  before=$(cpu_microseconds "$1")
  "${@:2}"
  ((answered > 0)) || die "$1 answered nothing"
  cpu=$(quotient $(($(cpu_microseconds "$1") - before)) "$answered")
}

quotient() { awk -v a="$1" -v b="$2" 'BEGIN { print a / b }'; }

# record_pairs CONTENDER ROW MEASURE RATIO...
record_pairs() {
  record "$1" "$2-pairs" "$3" "$(printf '%s\n' "${@:4}" | median)" "$(printf '%.2f\n' "${@:4}" | sort -n | xargs)"
}

# timed CONTENDER ROW [LOADER] records the run with the median rate, and the failures of all runs.
# In a row that sets row_refuses, an answer that is not a refusal is the failure.
# A shared machine's speed drifts within minutes, so a row may name in row_peer a function that runs what it is compared
# with. Each timed run then follows one of those.
timed() {
  local run cpu peer_rate peer_cpu failures=0 lines=() rates=() costs=()
  for ((run = 0; run < runs; run++)); do
    if [[ -n ${row_peer-} ]]; then
      "$row_peer" "$1"
      ((refused + broken == 0)) || die "Requests failed in the run beside the row $2"
      peer_rate=$rate peer_cpu=$cpu
    fi
    costed "$1" "${3:-load}" "$seconds"
    if [[ -n ${row_refuses-} ]]; then refused=$((answered - refused)); fi
    failures=$((failures + refused + broken))
    lines+=("$rate $p99 $cpu")
    if [[ -n ${row_peer-} ]]; then rates+=("$(quotient "$rate" "$peer_rate")") costs+=("$(quotient "$cpu" "$peer_cpu")"); fi
  done
  if [[ -n ${row_peer-} ]]; then
    record_pairs "$1" "$2" rate "${rates[@]}"
    record_pairs "$1" "$2" CPU "${costs[@]}"
  fi
  read -r rate p99 cpu < <(printf '%s\n' "${lines[@]}" | median)
  record "$1" "$2" "$rate" "$p99" "$cpu" "$(resident_kilobytes "$1")" "$failures"
  say "  $rate a second, $cpu µs of CPU each, $failures failed"
}

# measure CONTENDER ROW EXPECTED-TEXT [LONGEST-WARM-UP [SHORTEST]]
measure() {
  local longest=${4:-$warm} shortest=0
  say "$1: $2"
  # A JVM's rate also stands still for a while before its compiler has finished.
  if [[ $1 == jvm ]]; then shortest=$((longest / 2)); fi
  warm_up "$longest" "${5:-$shortest}"
  timed "$1" "$2"
  confirm "$3"
}
