#!/usr/bin/env bash
# shellcheck disable=SC2154,SC2034
# Keycloak in production mode as one node, issuing and introspecting a service account's access tokens.

readonly KEYCLOAK_VERSION=26.5.6
readonly KEYCLOAK=$PWD/target/bench/keycloak-$KEYCLOAK_VERSION

install_keycloak() {
  [[ ! -f $KEYCLOAK/built ]] || return 0
  say "Fetching and building Keycloak $KEYCLOAK_VERSION"
  {
    "${MVN:-./mvnw}" -B -q org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy \
      "-Dartifact=org.keycloak:keycloak-quarkus-dist:$KEYCLOAK_VERSION:tar.gz" "-DoutputDirectory=$scratch" &&
      tar -xzf "$scratch/keycloak-quarkus-dist-$KEYCLOAK_VERSION.tar.gz" -C "$(dirname "$KEYCLOAK")" &&
      "$KEYCLOAK/bin/kc.sh" build --db=postgres
  } >"$logs/keycloak-install.log" 2>&1 || die "Could not install Keycloak; see $logs/keycloak-install.log"
  touch "$KEYCLOAK/built"
}

# keycloak_token REALM CURL-ARGUMENT...
keycloak_token() { http "${@:2}" "$origin/realms/$1/protocol/openid-connect/token" | jq -er .access_token; }

bench_keycloak() {
  install_keycloak
  origin=http://127.0.0.1:$keycloak_port
  local secret admin token endpoint=/realms/bench/protocol/openid-connect/token
  secret=$(random_text)
  local launch=(env KC_BOOTSTRAP_ADMIN_USERNAME=admin "KC_BOOTSTRAP_ADMIN_PASSWORD=$secret"
    KC_DB_USERNAME=bench "KC_DB_PASSWORD=$postgres_password" "KC_DB_URL=jdbc:postgresql://127.0.0.1:$postgres_port/keycloak"
    "$KEYCLOAK/bin/kc.sh" start --optimized --cache=local --hostname-strict=false
    --http-enabled=true --http-host=127.0.0.1 "--http-port=$keycloak_port")

  say "Setting Keycloak up"
  start keycloak "${launch[@]}"
  await keycloak http "$origin/realms/master"
  admin=$(keycloak_token master -d "grant_type=password&client_id=admin-cli&username=admin&password=$secret")
  jq -n --arg secret "$secret" '{realm: "bench", enabled: true, accessTokenLifespan: 36000,
      clients: [{clientId: "bench", secret: $secret, serviceAccountsEnabled: true}]}' |
    http --oauth2-bearer "$admin" -H 'Content-Type: application/json' -d @- "$origin/admin/realms"
  # As with Latchkey, the start that is timed finds its schema in place.
  stop keycloak
  timed_start keycloak "$origin/realms/master" "${launch[@]}"

  if listed introspect "$rows"; then
    token=$(keycloak_token bench -u "bench:$secret" -d grant_type=client_credentials)
    refuses 401 -u bench:wrong -d "token=$token" "$origin$endpoint/introspect"
    request=(method=POST "path=$endpoint/introspect" "body=token=$token" "$FORM" "$(basic_header "bench:$secret")")
    measure_keycloak introspect '"active":true'
  fi
  if listed jwt "$rows"; then
    refuses 401 -u bench:wrong -d grant_type=client_credentials "$origin$endpoint"
    request=(method=POST "path=$endpoint" body=grant_type=client_credentials "$FORM" "$(basic_header "bench:$secret")")
    measure_keycloak jwt '"access_token"'
  fi
  stop keycloak
}

# measure_keycloak ROW EXPECTED-TEXT
measure_keycloak() {
  # Under the full load its many threads starve the JIT compiler, so most of the warm-up is gentle.
  say "keycloak: warming up on two connections"
  row_connections=2 load $(((keycloak_warm * 2 + 2) / 3))
  measure keycloak "$1" "$2" $(((keycloak_warm + 2) / 3)) $((keycloak_warm / 6))
}
