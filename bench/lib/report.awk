# Turns results.tsv into Markdown. A line is contender, row and either a note's figures, or
# rate, p99 (µs), CPU per request (µs), memory (kB) and failures.

BEGIN {
    name["nginx"] = "nginx"; name["keycloak"] = "Keycloak"
    name["jvm"] = "Latchkey, JVM"; name["native"] = "Latchkey, native"
    work["forward"] = "Forward-auth"; work["introspect"] = "Introspection"; work["basic"] = "Cached Basic"
    work["proxy"] = "Proxy"; work["grants"] = "A role of 1,000 grants"
    work["tokens"] = stored " tokens stored, " in_use " in use"
    work["limits"] = "A token with two limits"; work["over-limit"] = "Refusals over a limit"
    work["rare-limits"] = in_use " limited callers in turn"
    work["uncached"] = "First-time checks"; work["sign-on"] = "Sign-ons"; work["start"] = "Ready"; work["jwt"] = "JWT exchanges"
    work["unknown-flood"] = "Valid checks in a flood of unknown tokens"
    work["password-flood"] = "Valid checks in a flood of wrong passwords"
    work["unknown-flood-before"] = work["password-flood-before"] = "Forward-auth, just before the flood"
    print "\n| Contender | Work | Per second | p99, ms | CPU each, µs | Memory, MB | Failed |"
    print "|---|---|--:|--:|--:|--:|--:|"
}

$2 == "hash" { figure["CPU", "argon2 hash"] = $3; notes = notes sprintf("- argon2 takes %.1f ms of CPU a hash, %.1f of them outside the kernel.\n", $3 / 1000, $4 / 1000) }
$2 == "start" { figure["time", $1 " start"] = $3; notes = notes sprintf("- %s starts in %.2f s.\n", name[$1], $3 / 1000) }
$2 ~ /-pairs$/ {
    key = $1 " " substr($2, 1, length($2) - 6); paired[$3, key] = $4; pairs[$3, key] = $5
}
$2 == "token-bytes" { notes = notes sprintf("- %s holds a cached token in %d bytes of heap.\n", name[$1], $3) }
$2 ~ /-exchanges$/ { notes = notes sprintf("- %s, in the row %s: exchanges a second, %d.\n", name[$1], substr($2, 1, length($2) - 10), $3) }
$2 ~ /flood-rate$/ { notes = notes sprintf("- %s refused %.0f requests a second of the %s flood.\n", name[$1], $3, substr($2, 1, index($2, "-") - 1)) }
$2 == "jwt-database" { notes = notes sprintf("- For each JWT exchange of %s, PostgreSQL spends %d µs of CPU.\n", name[$1], $3) }

# Tokens in use, checks a second, samples, three shares of those, and PostgreSQL's milliseconds a second.
$2 == "counting" {
    notes = notes sprintf("- Counting, with %d token(s) in use at %.0f checks a second, has %.1f%% of %d CPU samples (at most 5: %s): %.1f%% in checks and %.1f%% in writing.", $3, $4, $6 + $7, $5, $6 + $7 <= 5 ? "met" : "MISSED", $6, $7)
    notes = notes sprintf(" All garbage collection has %.1f%%. Each second, PostgreSQL spends %.0f ms of CPU on everything, and %.1f ms pass in add_usage.\n", $8, $9, $10)
}

NF == 7 {
    key = $1 " " $2
    figure["rate", key] = $3; figure["p99", key] = $4; figure["CPU", key] = $5; figure["memory", key] = $6; failed[key] = $7
    label = $1 != "nginx" ? work[$2] : $2 == "forward" ? "`return 200`" : "`proxy_pass`"
    if (key == "keycloak jwt") label = "Client credentials"
    printf "| %s | %s | %.0f | %.2f | %.1f | %.0f | %d |\n", name[$1], label, $3, $4 / 1000, $5, $6 / 1024, $7
}

# A rate must reach its target; the other measures must stay below theirs. A target of 0 is none.
function ratio(contender, row, kind, base, against, target,    key, in_pairs, value, verdict) {
    key = contender " " row
    if (!((kind, key) in figure) || !((kind, base) in figure) || figure[kind, base] == 0) return
    # Keycloak runs alone, so nothing is paired with it.
    in_pairs = (kind, key) in paired && base !~ /^keycloak/
    value = in_pairs ? paired[kind, key] : figure[kind, key] / figure[kind, base]
    verdict = (kind == "rate" ? value >= target : value <= target) && failed[key] + failed[base] == 0 ? "met" : "MISSED"
    printf "| %s | %s | %s against %s | %.2f | %s | %s |\n", name[contender], work[row], kind, against, value,
        in_pairs ? pairs[kind, key] : "", target ? (kind == "rate" ? "at least " : "at most ") target ": " verdict : ""
}

END {
    print "\n| Contender | Work | Measure | Ratio | The pairs | Target |\n|---|---|---|--:|---|---|"
    for (i = 0; i < 2; i++) {
        who = i ? "native" : "jvm"; jvm = !i; own = who " forward"
        ratio(who, "forward", "rate", "nginx forward", "nginx", jvm ? 0.85 : 0.5)
        ratio(who, "forward", "rate", "keycloak introspect", "Keycloak's introspection", 12 * jvm)
        ratio(who, "introspect", "rate", "keycloak introspect", "Keycloak", 8 * jvm)
        ratio(who, "introspect", "p99", "keycloak introspect", "Keycloak", 0.2 * jvm)
        ratio(who, "jwt", "rate", "keycloak jwt", "Keycloak's client credentials", 2 * jvm)
        ratio(who, "basic", "rate", own, "a token", 0.8)
        ratio(who, "proxy", "rate", "nginx proxy", "nginx", jvm ? 0.7 : 0.4)
        ratio(who, "sign-on", "CPU", "argon2 hash", "argon2", jvm ? 1.2 : 2)
        ratio(who, "introspect", "memory", "keycloak introspect", "Keycloak", jvm ? 0.6 : 0.3)
        ratio(who, "start", "time", "keycloak start", "Keycloak", 0.3 * jvm)
        ratio(who, "tokens", "CPU", own, "one token", 1.3)
        ratio(who, "grants", "CPU", own, "one grant", 1.3)
        ratio(who, "limits", "rate", own, "no limits", 0.85)
        ratio(who, "over-limit", "rate", own, "allowed checks", 0.85)
        ratio(who, "unknown-flood", "rate", who " unknown-flood-before", "no flood", 0.4)
        ratio(who, "password-flood", "rate", who " password-flood-before", "no flood", 0.4)
    }
    printf "\n%s", notes
}
