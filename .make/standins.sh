# Sourced by scripts that run the real program against the stand-in providers. They set $work to a scratch folder first.
go build -o "$work/standins" ./app/internal/standin/serve
mkfifo "$work/orders"
"$work/standins" "$work" <"$work/orders" &
# They stop when this shell, and what it started, have let go of the pipe.
exec 9>"$work/orders"

order() { echo "$*" >&9; sleep 0.1; }

# await WHAT COMMAND...: waits up to a minute for the command to succeed.
await() {
  what=$1 tries=0
  shift
  until "$@" >/dev/null 2>&1; do
    [ $((tries += 1)) -lt 120 ] || { echo "FAILED: $what" >&2; exit 1; }
    sleep 0.5
  done
}

await "the stand-ins start" test -s "$work/env"
. "$work/env"
export NO_PROXY=127.0.0.1,localhost
browse="curl -sSL -o /dev/null -d decision=allow --cacert $SSL_CERT_FILE"
