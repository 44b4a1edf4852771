# Runs a throwaway PostgreSQL server until standard input closes, as it does however the parent ends.
# Arguments: the binaries' folder, the port, and fsync (on or off). The first line of input is the password.
set -eu
bin=$1
folder=$(mktemp -d /tmp/formkit-postgres-XXXXXX)
trap '"$bin/pg_ctl" stop -D "$folder/data" -m immediate >/dev/null 2>&1 || true; rm -rf "$folder"' EXIT
trap exit HUP INT TERM

read -r password
echo "$password" >"$folder/password"
init() {
  "$bin/initdb" -D "$folder/data" -U formkit -A scram-sha-256 --pwfile "$folder/password" -E UTF8 --locale C --no-sync "$@"
}

# A linguistic order, where the server has one, shows up any query that leans on the database's collation.
init --locale-provider icu --icu-locale en >/dev/null 2>&1 || init >/dev/null

"$bin/pg_ctl" start -w -D "$folder/data" -l "$folder/log" >/dev/null \
  -o "-h 127.0.0.1 -p $2 -c unix_socket_directories= -c fsync=$3 -c max_connections=200" || {
  cat "$folder/log" >&2
  exit 1
}

echo ready
read -r _ || true
