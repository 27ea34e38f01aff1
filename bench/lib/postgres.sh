#!/usr/bin/env bash
# shellcheck disable=SC2154
# One throw-away PostgreSQL, with its default durability, for Latchkey and Keycloak alike.

start_postgres() {
  local initdb owner=() data=$scratch/postgres
  initdb=$(command -v initdb || compgen -G '/usr/lib/postgresql/*/bin/initdb' | sort -V | tail -1) ||
    die "PostgreSQL's server programs are not installed"
  postgres_bin=$(dirname "$(realpath "$initdb")")
  postgres_password=$(random_text)
  mkdir "$data"
  if ((EUID == 0)); then
    chown nobody "$data"
    owner=(setpriv --reuid nobody --regid "$(id -g nobody)" --clear-groups)
  fi
  echo "$postgres_password" >"$scratch/password"
  chmod 400 "$scratch/password" && chown --reference "$data" "$scratch/password"
  "${owner[@]}" "$postgres_bin/initdb" -D "$data" -U bench -E UTF8 --auth scram-sha-256 --pwfile "$scratch/password" \
    >"$logs/initdb.log" 2>&1 || die "initdb failed; see $logs/initdb.log"
  start postgres "${owner[@]}" "$postgres_bin/postgres" -D "$data" -h 127.0.0.1 -p "$postgres_port" -k '' \
    -c shared_buffers=512MB -c max_wal_size=4GB -c track_functions=pl
  await postgres sql postgres 'select 1'
  sql postgres 'create database latchkey'
  sql postgres 'create database keycloak'
}

# sql DATABASE STATEMENT
sql() {
  PGPASSWORD=$postgres_password "$postgres_bin/psql" -XAtq -h 127.0.0.1 -p "$postgres_port" -U bench -d "$1" -c "$2"
}

random_text() { od -An -N16 -tx1 /dev/urandom | tr -d ' \n'; }
