#!/bin/sh
# Runs the Maven that .mvn/maven.properties pins, and gets it first if it is not there yet.
set -eu

fail() {
  printf 'mvnw: %s\n' "$1" >&2
  exit 1
}

pinned() {
  sed -n "s/^$1=//p" "$(dirname "$0")/.mvn/maven.properties"
}

checksum() {
  if command -v sha512sum >/dev/null 2>&1; then sha512sum "$1"; else shasum -a 512 "$1"; fi | cut -d ' ' -f 1
}

download() {
  if [ -n "${MVNW_REPOURL:-}" ]; then
    url="${MVNW_REPOURL%/}/org/apache/maven/apache-maven/$version/$archive"
    if command -v curl >/dev/null 2>&1; then
      curl -fsSL -o "$work/$archive" "$url"
    else
      wget -q -O "$work/$archive" "$url"
    fi || fail "cannot get $url. Check MVNW_REPOURL, and that curl or wget is installed."
  elif command -v mvn >/dev/null 2>&1; then
    # Outside the project, so that the other Maven does not read our build.
    (cd "$work" && mvn -B -q org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy \
      "-Dartifact=org.apache.maven:apache-maven:$version:tar.gz:bin" -DoutputDirectory=. >&2) ||
      fail "mvn could not get Maven $version. Set MVNW_REPOURL to the address of a Maven repository that has it."
  else
    fail "Maven $version is needed. Set MVNW_REPOURL to the address of a Maven repository, or put any mvn on the PATH."
  fi
}

version=$(pinned version)
archive="apache-maven-$version-bin.tar.gz"
store="${MAVEN_USER_HOME:-$HOME/.m2}/wrapper/module-test"
home="$store/apache-maven-$version"

if [ ! -x "$home/bin/mvn" ]; then
  mkdir -p "$store"
  work=$(mktemp -d "$store/download.XXXXXX")
  trap 'rm -rf "$work"' EXIT
  download
  [ "$(checksum "$work/$archive")" = "$(pinned sha512)" ] ||
    fail "$archive does not have the checksum in .mvn/maven.properties. Check the repository that served it."
  tar -xzf "$work/$archive" -C "$work"
  [ -d "$home" ] || mv "$work/apache-maven-$version" "$store/"
  rm -rf "$work"
fi

exec "$home/bin/mvn" "$@"
