#!/usr/bin/env bash
# shellcheck disable=SC2154
# The reference program of Argon2, with Latchkey's parameters, as the floor for a sign-on.

readonly HASHES_PER_RUN=40

# It is one process for each hash, so its time includes starting and getting fresh memory.
bench_argon2() {
  local run i all user system times=() TIMEFORMAT='%U %S'
  say "argon2: sign-on"
  for ((run = 0; run < runs; run++)); do
    { time for ((i = 0; i < HASHES_PER_RUN; i++)); do
      argon2 0123456789abcdef -id -k 19456 -t 2 -p 1 -l 32 -r <<<"$password" >/dev/null
    done; } 2>"$scratch/time"
    read -r user system <"$scratch/time"
    times+=("$(awk -v u="$user" -v s="$system" -v n="$HASHES_PER_RUN" 'BEGIN { print (u + s) * 1e6 / n, u * 1e6 / n }')")
  done
  read -r all user < <(printf '%s\n' "${times[@]}" | median)
  record argon2 hash "$all" "$user"
}
