#!/usr/bin/env bash
# shellcheck disable=SC2154
# Starts, watches and stops the benchmark's own processes.

declare -A pids=()

die() {
  echo "bench/run: $*" >&2
  exit 1
}

say() { echo "[$((SECONDS / 60)):$(printf %02d $((SECONDS % 60)))] $*" >&2; }

listed() { [[ ,$2, == *,$1,* ]]; }

require_free_ports() {
  local each
  for each in $(seq "$1" "$2"); do
    if (: <>"/dev/tcp/127.0.0.1/$each") 2>/dev/null; then die "Port $each is in use; choose others with --port"; fi
  done
}

# start NAME COMMAND...
start() {
  "${@:2}" >>"$logs/$1.log" 2>&1 &
  pids[$1]=$!
}

# await NAME COMMAND... repeats the command until it succeeds.
await() {
  local deadline=$((SECONDS + 240))
  until "${@:2}" >/dev/null 2>&1; do
    kill -0 "${pids[$1]}" 2>/dev/null || die "$1 stopped; see $logs/$1.log"
    ((SECONDS < deadline)) || die "$1 did not start; see $logs/$1.log"
    sleep 0.05
  done
}

# The middle one of the lines on standard input, by their first number.
median() { sort -n | awk '{ line[NR] = $0 } END { print line[int((NR + 1) / 2)] }'; }

# Starting a curl for each try would slow the server down, so this tries the port without one first.
answers() {
  local authority=${1#http://}
  authority=${authority%%/*}
  (: <>"/dev/tcp/${authority/://}") && http "$1"
}

# timed_start NAME URL COMMAND... records how long it takes until the URL answers, and leaves the last start running.
timed_start() {
  local run began times=()
  for ((run = 0; run < runs; run++)); do
    ((run == 0)) || stop "$1"
    began=${EPOCHREALTIME/./}
    start "$1" "${@:3}"
    await "$1" answers "$2"
    times+=($(((${EPOCHREALTIME/./} - began) / 1000)))
  done
  record "$1" start "$(printf '%s\n' "${times[@]}" | median)"
}

stop() {
  kill "${pids[$1]}" 2>/dev/null || true
  wait "${pids[$1]}" 2>/dev/null || true
  unset "pids[$1]"
}

stop_all() {
  local each
  for each in "${!pids[@]}"; do
    # PostgreSQL waits for its clients, so it goes last.
    [[ $each == postgres ]] || stop "$each"
  done
  [[ -z ${pids[postgres]-} ]] || stop postgres
}

# The process and its children: nginx has workers.
family() { echo "${pids[$1]}" && { pgrep -P "${pids[$1]}" || true; }; }

# The last two fields are the time of children that have ended, such as PostgreSQL's vacuum workers.
cpu_microseconds() {
  local each
  for each in $(family "$1"); do sed 's/.*) //' "/proc/$each/stat" 2>/dev/null || true; done |
    awk -v hertz="$(getconf CLK_TCK)" '{ ticks += $12 + $13 + $14 + $15 } END { printf "%.0f", ticks * 1e6 / hertz }'
}

resident_kilobytes() {
  local each
  for each in $(family "$1"); do cat "/proc/$each/smaps_rollup"; done | awk '/^Pss:/ { sum += $2 } END { print sum }'
}

http() { curl --silent --show-error --fail --noproxy '*' --max-time 60 "$@"; }
