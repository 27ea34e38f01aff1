#!/usr/bin/env bash
# shellcheck disable=SC2154,SC2034
# The row "counting": the share of the JVM's CPU that goes to usage figures, from async-profiler's samples of all threads.

readonly PROFILER_VERSION=4.6
readonly PROFILER=$PWD/target/bench/async-profiler-$PROFILER_VERSION
# Without these, a sample in inlined code is blamed on its caller.
readonly PROFILER_JAVA_OPTIONS=(-XX:+UnlockDiagnosticVMOptions -XX:+DebugNonSafepoints)
# Three whole rounds of writing, at the default LATCHKEY_USAGE_INTERVAL.
readonly PROFILE_SECONDS=30

install_profiler() {
  [[ ! -d $PROFILER/linux-x64 ]] || return 0
  "${MVN:-./mvnw}" -B -q org.apache.maven.plugins:maven-dependency-plugin:3.8.1:unpack \
    "-Dartifact=tools.profiler:async-profiler:$PROFILER_VERSION" "-DoutputDirectory=$PROFILER" \
    "-DmarkersDirectory=$scratch" >"$logs/profiler-install.log" 2>&1 ||
    die "Could not install async-profiler; see $logs/profiler-install.log"
}

profiler() {
  local platform
  platform=linux-$(uname -m | sed 's/x86_64/x64/; s/aarch64/arm64/')
  [[ $(jcmd "${pids[jvm]}" JVMTI.agent_load "$PROFILER/$platform/libasyncProfiler.so" "\"$1\"") == *'return code: 0'* ]] ||
    die "async-profiler refused $1; see $logs/jvm.log"
}

add_usage_milliseconds() {
  sql latchkey "select coalesce(sum(total_time), 0)::bigint from pg_stat_user_functions where funcname = 'add_usage'"
}

# profile_counting TOKENS-IN-USE
profile_counting() {
  local samples=$logs/counting-$1.collapsed cpu writing shares
  say "jvm: counting, $1 in use"
  warm_up "$warm" "$warm"
  profiler start,event=ctimer,interval=4ms,threads
  writing=$(add_usage_milliseconds) cpu=$(cpu_microseconds postgres)
  load "$PROFILE_SECONDS"
  cpu=$(($(cpu_microseconds postgres) - cpu)) writing=$(($(add_usage_milliseconds) - writing))
  profiler "stop,collapsed,threads,file=$samples"
  ((refused + broken == 0)) || die "$((refused + broken)) checks failed"

  # Outcomes.record also reads the clock and counts a metric, so this errs high. The JIT compiler is no part of a check.
  shares=$(awk -v OFS='\t' -v seconds="$PROFILE_SECONDS" -v cpu="$cpu" -v writing="$writing" '
    /^\[C[12] Compiler/ { next }
    { all += $NF }
    /gate\/Outcomes\.record/ { in_checks += $NF }
    /^\[usage / { in_writing += $NF }
    /^\[(GC Thread|G1 |VM Thread)/ { in_collection += $NF }
    END {
      print all, 100 * in_checks / all, 100 * in_writing / all, 100 * in_collection / all, cpu / 1000 / seconds, writing / seconds
      exit !in_checks
    }' "$samples") || die "No sample in $samples is in the counting code. Has it been renamed?"
  record jvm counting "$1" "$rate" "$shares"
}

row_counting() {
  [[ $1 == jvm ]] || return 0
  install_profiler
  request=("${CHECK[@]}" "header=Authorization: Bearer $token")
  profile_counting 1
  request=("${CHECK[@]}" "$STORED_KEY" from=0 "count=$in_use")
  present_all "$1"
  profile_counting "$in_use"
}
