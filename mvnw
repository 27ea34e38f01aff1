#!/bin/sh
# Runs the Maven named in .mvn/maven.properties, fetching it on first use.
set -eu

setting() { sed -n "s/^$1=//p" "$(dirname "$0")/.mvn/maven.properties" | tr -d '\r'; }
fail() { echo "mvnw: $*" >&2; exit 1; }
has() { command -v "$1" >/dev/null; }

version=$(setting version)
name=apache-maven-$version
cache=${MAVEN_USER_HOME:-$HOME/.m2}/wrapper/latchkey

fetch() {
  if has curl; then
    curl -fsSL --connect-timeout 20 -o "$name-bin.tar.gz" "$1"
  elif has wget; then
    wget -q -T 20 -O "$name-bin.tar.gz" "$1"
  else
    fail "one of mvn, curl and wget is needed"
  fi
}

download() {
  path=maven/maven-3/$version/binaries/$name-bin.tar.gz
  if has mvn; then
    # An installed Maven knows the company's mirror, proxy and credentials.
    mvn -B -q org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy \
      -Dartifact="org.apache.maven:apache-maven:$version:tar.gz:bin" -DoutputDirectory=. >&2
  else
    # The release mirror has only current versions. The archive has all, but is slow and rate-limited.
    fetch "https://dlcdn.apache.org/$path" || fetch "https://archive.apache.org/dist/$path"
  fi
}

sha512() { if has sha512sum; then sha512sum; else shasum -a 512; fi | cut -d ' ' -f 1; }

if [ ! -d "$cache/$name" ]; then
  echo "mvnw: fetching Maven $version" >&2
  mkdir -p "$cache"
  work=$(mktemp -d "$cache/download.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  (cd "$work" && download) || fail "could not fetch Maven $version"
  [ "$(sha512 <"$work/$name-bin.tar.gz")" = "$(setting sha512)" ] ||
    fail "$name-bin.tar.gz does not match the checksum in .mvn/maven.properties"
  tar -xzf "$work/$name-bin.tar.gz" -C "$work"
  # Another mvnw may have finished first.
  mv "$work/$name" "$cache/" 2>/dev/null || [ -d "$cache/$name" ]
  rm -rf "$work"
fi

exec "$cache/$name/bin/mvn" "$@"
