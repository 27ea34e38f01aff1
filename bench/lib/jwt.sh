#!/usr/bin/env bash
# shellcheck disable=SC2154,SC2034
# The row "jwt": a pod trades its RS256 JWT for a token. Each exchange verifies the signature and stores a new token.

readonly ISSUER=https://issuer.test
readonly EXCHANGE='grant_type=urn:ietf:params:oauth:grant-type:token-exchange&subject_token_type=urn:ietf:params:oauth:token-type:jwt'

base64url() { basenc --base64url -w0 | tr -d =; }

new_key() { openssl genrsa -out "$scratch/$1.pem" 2048 2>/dev/null; }

# Makes the issuer's key, and prints the issuer as the management API takes it.
new_issuer() {
  local modulus
  new_key issuer
  modulus=$(openssl rsa -in "$scratch/issuer.pem" -noout -modulus | cut -d= -f2 | basenc --base16 -d | base64url)
  jq -n --arg issuer "$ISSUER" --arg n "$modulus" '{name: "cluster", issuer: $issuer, audience: "latchkey",
    jwks: {keys: [{kty: "RSA", kid: "one", n: $n, e: "AQAB"}]},
    rules: [{claims: {sub: "system:serviceaccount:billing:*"}, roles: ["one"]}]}'
}

# jwt_signed_by KEY
jwt_signed_by() {
  local signed
  signed=$(printf '{"alg":"RS256","kid":"one"}' | base64url).$(jq -cjn --arg issuer "$ISSUER" \
    '{iss: $issuer, aud: "latchkey", sub: "system:serviceaccount:billing:worker", exp: (now + 3600 | floor)}' | base64url)
  echo "$signed.$(printf %s "$signed" | openssl dgst -sha256 -sign "$scratch/$1.pem" | base64url)"
}

exchanged_tokens() { sql latchkey "select count(*) from token where issuer_id is not null"; }

row_jwt() {
  local before cpu
  new_key stranger
  refuses 400 -d "$EXCHANGE&subject_token=$(jwt_signed_by stranger)" "$origin$REST/@token"
  request=(method=POST "path=$REST/@token" "body=$EXCHANGE&subject_token=$(jwt_signed_by issuer)" "$FORM")
  # It runs through far more code than a check does, and so takes longer to compile.
  measure "$1" jwt '"access_token"' $((3 * warm))

  before=$(exchanged_tokens) cpu=$(cpu_microseconds postgres)
  load "$seconds"
  record "$1" jwt-database $((($(cpu_microseconds postgres) - cpu) / answered))
  (($(exchanged_tokens) - before >= answered)) || die "Some of $answered exchanges stored no token"
}
