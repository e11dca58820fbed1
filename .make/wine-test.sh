#!/bin/sh
# Installs the Windows package under Wine, and does the main job with it. Wine is evidence, not Windows.
set -eu
work=$(mktemp -d)
export WINEPREFIX="$work/wine prefix" WINEDEBUG=-all WINEDLLOVERRIDES='winemenubuilder.exe=;mscoree=;mshtml='
trap 'wineserver -k || true; sleep 1; rm -rf "$work"' EXIT
unset TOKENTRAY_HOME TOKENTRAY_PASSPHRASE
. .make/standins.sh

wineboot --init >/dev/null 2>&1
wineserver -w
wineserver -p
# Go's runtime takes its random numbers from ProcessPrng, which Wine has only since version 9.
missing="$WINEPREFIX/drive_c/windows/system32/bcryptprimitives.dll"
[ -f "$missing" ] || printf 'LIBRARY bcryptprimitives\nEXPORTS\nProcessPrng=advapi32.SystemFunction036\n' >"$work/forward.def"
[ -f "$missing" ] || x86_64-w64-mingw32-gcc -shared -nostdlib -Wl,-e,0 -o "$missing" "$work/forward.def"

passed() { echo "ok: $1"; }
check() { what=$1; shift; await "$what" "$@"; passed "$what"; }
cli() { wine "$folder/tokentray-cli.exe" "$@"; }
differs() { [ "$(cli token "$1")" != "$2" ]; }
copied() { [ "$(xclip -o -selection clipboard)" = "$1" ]; }
in_file() { [ "$(cat "$1")" = "$(cli token "$2")" ]; }
window() { xdotool search --onlyvisible --name '^Tokentray$'; }
connect() {
  : >"$work/said"
  cli connect "$@" --no-browser 2>"$work/said" </dev/null &
  await "an address to visit" grep -q '^http' "$work/said"
  $browse "$(grep '^http' "$work/said" | tr -d '\r')"
  wait $!
}

wine "dist/tokentray-$VERSION-windows-setup.exe" /S
folder=$(dirname "$(find "$WINEPREFIX/drive_c/users" -name tokentray.exe)")
check "it installs for this user" test -f "$folder/tokentray-cli.exe"

wine "$folder/tokentray.exe" &
check "the window opens" window
check "the credential store holds the key" sh -c 'wine "$1/tokentray-cli.exe" doctor | grep "system keyring holds"' sh "$folder"
connect demo --name practice
passed "the demo connects"
first=$(cli token practice)
cli refresh practice
check "it refreshes" differs practice "$first"

order padding 2600
printf 'name = "Acme"\r\nauthorize_url = "%s/oauth/authorize"\r\ntoken_url = "%s/oauth/token"\r\n' "$HTTPS_PROXY" "$HTTPS_PROXY" >"$work/acme.toml"
connect "Z:$work/acme.toml" --name large --client-id "$CLIENT_ID"
cli feed add large --file "Z:$work/token file.txt" >/dev/null
cli refresh large
large=$(cli token large)
check "a token file follows a refresh" in_file "$work/token file.txt" large
cli settings clear-seconds=5 start-at-login=on streaming=on
cli copy large
check "the token is on the clipboard" copied "$large"
check "the clipboard is cleared" copied ''
check "start at login is in the Run key" sh -c 'wine reg query "HKCU\\Software\\Microsoft\\Windows\\CurrentVersion\\Run" | grep "tokentray.exe.* --hidden"'
check "exec passes on the exit status" sh -c 'wine "$1/tokentray-cli.exe" exec --env T=large -- cmd /c "if defined T exit 7"; [ $? = 7 ]' sh "$folder"

cli quit
cli list </dev/null >"$work/list" 2>&1
check "a 5 KB token pair survives a restart" test "${#large}" -gt 2600 -a "$(cli token large)" = "$large"
cli refresh large
cli refresh practice
passed "both accounts refresh after the restart"

wine "$folder/uninstall.exe" /S
check "it uninstalls" test ! -e "$folder/tokentray.exe"
