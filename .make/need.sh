#!/bin/sh
# Installs the system packages that the named jobs need and this machine lacks.
# Where there is no apt, it prints the command for that system.
set -eu

# Whether some Python has the readers that judge edited settings files.
python_judges() {
  for python in python3 /usr/bin/python3; do
    echo '[]' | $python app/feed/format/testdata/judge.py >/dev/null && return
  done
  return 1
}

# Each job: a check for systems without dpkg, then its packages on Debian, Fedora, Arch and macOS.
describe() {
  case $1 in
    build) check='command -v cc && { [ "$(uname)" != Linux ] || pkg-config --exists gl x11 xcursor xrandr xinerama xi xxf86vm; }'
      debian='gcc libc6-dev pkg-config libgl1-mesa-dev libx11-dev libxcursor-dev libxrandr-dev libxinerama-dev libxi-dev libxxf86vm-dev'
      fedora='gcc pkgconf mesa-libGL-devel libX11-devel libXcursor-devel libXrandr-devel libXinerama-devel libXi-devel libXxf86vm-devel'
      arch='base-devel libglvnd libxcursor libxrandr libxinerama libxi libxxf86vm' brew='' ;;
    run) check='[ "$(uname)" != Linux ] || command -v xdg-open'
      debian='xdg-utils libgl1-mesa-dri libglx-mesa0' fedora=xdg-utils arch=xdg-utils brew='' ;;
    curl) check='command -v curl' debian=curl fedora=curl arch=curl brew=curl ;;
    test) check='case $(uname) in Linux | Darwin) command -v node && python_judges || exit 1 ;; esac
        [ "$(uname)" != Linux ] || for tool in Xvfb dbus-daemon gnome-keyring-daemon xclip xdotool openbox xprop xwininfo xrandr chromium gio; do command -v $tool || exit 1; done'
      debian='xvfb xauth dbus gnome-keyring xclip xdotool openbox x11-utils x11-xserver-utils chromium libglib2.0-bin curl libgl1-mesa-dri libglx-mesa0 fonts-dejavu-core'
      # A node or python3 that is on PATH may come from a version manager, and stays.
      command -v node >/dev/null || debian="$debian nodejs"
      python_judges 2>/dev/null || debian="$debian python3 python3-yaml python3-tomli"
      fedora='xorg-x11-server-Xvfb dbus-daemon gnome-keyring xclip xdotool openbox xprop xwininfo xrandr chromium glib2 nodejs python3 python3-pyyaml'
      arch='xorg-server-xvfb dbus gnome-keyring xclip xdotool openbox xorg-xprop xorg-xwininfo xorg-xrandr chromium glib2 nodejs python python-yaml'
      brew='node python; python3 -m pip install --user --break-system-packages pyyaml' ;;
    npm) check='command -v npm' debian=npm fedora=nodejs-npm arch=npm brew=node
      ! command -v npm >/dev/null || debian='' ;;
    obs) check='command -v obs && command -v tesseract' debian='obs-studio obs-plugins tesseract-ocr'
      fedora='obs-studio tesseract' arch='obs-studio tesseract tesseract-data-eng' brew='obs tesseract' ;;
    wayland) check='[ "$(uname)" != Linux ] || for tool in kwin_wayland mutter Xwayland wl-paste; do command -v $tool || exit 1; done'
      debian='kwin-wayland mutter xwayland wl-clipboard' fedora='kwin-wayland mutter xorg-x11-server-Xwayland wl-clipboard'
      arch='kwin mutter xorg-xwayland wl-clipboard' brew='' ;;
    # Only what it links to: glewlwyd.sh unpacks the server itself.
    glewlwyd) check=true debian="sqlite3 $(apt-cache depends --important glewlwyd 2>/dev/null | sed -n 's/^ *[^ ]*: \(lib[^ ]*\)$/\1/p')" ;;
    bench) check='command -v oidc-token' debian=oidc-agent-cli fedora=oidc-agent arch=oidc-agent brew=oidc-agent ;;
    pictures) check='command -v convert && command -v rsvg-convert'
      debian='imagemagick librsvg2-bin fonts-noto-core dbus-x11 dbus-tests' fedora='ImageMagick librsvg2-tools' arch='imagemagick librsvg' brew='imagemagick librsvg' ;;
    windows) check='command -v x86_64-w64-mingw32-gcc && command -v makensis && command -v zip'
      debian='gcc-mingw-w64-x86-64-win32 nsis zip' fedora='mingw64-gcc mingw32-nsis zip' arch='mingw-w64-gcc nsis zip' brew='mingw-w64 makensis' ;;
    wine) check='command -v wine && command -v import && command -v python3'
      debian='wine wine64 imagemagick python3' fedora='wine ImageMagick python3' arch='wine imagemagick python' brew=wine-stable ;;
  esac
}

missing=''
for job in "$@"; do
  describe "$job"
  if command -v apt-get >/dev/null && command -v dpkg-query >/dev/null; then
    for package in $debian; do
      dpkg-query -W -f '${Status}' "$package" 2>/dev/null | grep -q 'ok installed' && continue
      # Ubuntu has its browsers under other names, or as snaps.
      [ "$package" = chromium ] && { command -v chromium || command -v google-chrome; } >/dev/null && continue
      missing="$missing $package"
    done
  elif ! (eval "$check") >/dev/null 2>&1; then
    echo "Some system packages are missing. Install them with this command, then run make again:" >&2
    if command -v dnf >/dev/null; then echo "  sudo dnf install $fedora"
    elif [ "$(uname)" = Darwin ]; then echo "  xcode-select --install${brew:+; brew install $brew}"
    elif [ "$(uname)" != Linux ]; then echo "  pacman -S mingw-w64-ucrt-x86_64-gcc make   (in MSYS2)"
    elif command -v pacman >/dev/null; then echo "  sudo pacman -S --needed $arch"
    else echo "  (your system's equivalents of Debian's) $debian"
    fi >&2
    exit 1
  fi
done
[ -n "$missing" ] || exit 0

sudo=''
[ "$(id -u)" = 0 ] || sudo=sudo
echo "Installing system packages${sudo:+ through sudo}:$missing"
$sudo apt-get update -qq
# shellcheck disable=SC2086 # It is a list.
$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends $missing >/dev/null
