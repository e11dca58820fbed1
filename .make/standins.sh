# Sourced by scripts that run the real program against the stand-in providers. They set $work to a scratch folder first.
go build -o "$work/standins" ./app/standin/serve
mkfifo "$work/orders"
"$work/standins" "$work" <"$work/orders" &
# They stop when this shell, and what it started, have let go of the pipe.
exec 9>"$work/orders"

order() { echo "$*" >&9; sleep 0.1; }

. .make/checks.sh
await "the stand-ins start" test -s "$work/env"
. "$work/env"
export NO_PROXY=127.0.0.1,localhost
browse="curl -sSL -o /dev/null -d decision=allow --cacert $SSL_CERT_FILE"
