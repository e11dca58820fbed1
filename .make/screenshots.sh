#!/bin/sh
# Takes the pictures of the README and the docs from the real program, with made-up accounts at the stand-ins.
set -eu
[ -n "${INSIDE:-}" ] || exec env INSIDE=1 xvfb-run -a -s '-screen 0 1600x1400x24' sh "$0"
work=$(mktemp -d)
. .make/standins.sh
PATH=$PWD/bin:$PATH
export HOME="$work" TOKENTRAY_HOME="$work/home" TOKENTRAY_PASSPHRASE=pictures BROWSER="$browse" FYNE_SCALE=1.5 LANG=en_US.UTF-8

# A session of its own, where a tray host is claimed so that the window has no warning to show.
# It starts no services: a desktop portal would mount a folder inside the one that is removed at the end.
cat >"$work/bus.conf" <<XML
<busconfig><type>session</type><listen>unix:tmpdir=/tmp</listen><auth>EXTERNAL</auth>
<policy context="default"><allow send_destination="*"/><allow receive_sender="*"/><allow own="*"/></policy></busconfig>
XML
eval "$(dbus-launch --sh-syntax --config-file="$work/bus.conf")"
dbus-test-tool black-hole --name=org.kde.StatusNotifierWatcher &
# The window outlives the keeper by a moment, and writes to its home folder on closing.
trap 'tokentray quit; flock -w 10 "$TOKENTRAY_HOME/window.lock" sleep 1; kill $DBUS_SESSION_BUS_PID; rm -rf "$work"' EXIT

window() { xdotool search --onlyvisible --name '^Tokentray$'; }
click() { xdotool mousemove --window "$(window)" $(($1 * 3 / 2)) $(($2 * 3 / 2)) click 1; sleep 1; }
keys() { for key; do sleep 1; xdotool windowfocus --sync "$(window)" key "$key"; done; sleep 1; }
shot() { xdotool mousemove 0 0; sleep 2; import -window "$(window)" "$work/$1.png"; }
join() {
  target=docs/pictures/$1.png
  shift
  (cd "$work" && convert "$@" -bordercolor '#8a90a0' -border 1 -bordercolor none -compose copy -border 12 -background none +append -strip -depth 8 png:-) >"$target"
}
connect() {
  order name "$2"
  echo "$CLIENT_SECRET" | tokentray connect "$1" --name "$2" --client-id "$CLIENT_ID" --client-secret-stdin 2>/dev/null
}

tokentray &
await "the window opens" window
tokentray settings theme=light start-at-login=off streaming=off

# This comes first, because a second account skips the steps.
keys ctrl+n
xdotool type pulsoid
keys Return
shot routes
keys Return Tab Return
shot redirect
keys Tab Return
shot fields
join connect-pulsoid routes.png redirect.png fields.png
keys Escape Escape Escape Escape Escape

connect pulsoid 'Stream heart rate'
connect raindrop 'Reading list'
connect twitch 'Main channel'
connect spotify 'Now playing'
mkdir "$work/mybot"
echo TWITCH_TOKEN= >"$work/mybot/.env"
tokentray feed add 'Main channel' --file "$work/mybot/.env" --key TWITCH_TOKEN >/dev/null 2>&1
shot light
tokentray settings theme=dark
shot dark
join accounts light.png dark.png -crop x540+0+0 +repage

tokentray settings theme=light
click 316 90
shot look
click 250 635
shot obs
join add-to-obs look.png obs.png
