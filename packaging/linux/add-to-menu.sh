#!/bin/sh
# Add Venturi to this user's menu and open .venturi files with it. Run it again after moving this folder.
set -eu

here=$(CDPATH= cd -- "$(dirname -- "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/venturi.desktop
icon=$data/icons/hicolor/256x256/apps/venturi.png
file_type=$data/mime/packages/venturi.xml

case ${1:-} in
  "")
    mkdir -p "${entry%/*}" "${icon%/*}" "${file_type%/*}"
    cp "$here/venturi.png" "$icon"
    cp "$here/venturi.xml" "$file_type"
    # A desktop entry unescapes Exec twice: as a string, then as a quoted argument.
    program=$(printf '%s' "$here/venturi-gui" | sed -e 's/[\\"`$]/\\&/g' -e 's/\\/\\\\/g' -e 's/%/%%/g')
    {
      grep -v '^Exec=' "$here/venturi.desktop"
      printf 'Exec="%s" %%f\n' "$program"
    } >"$entry"
    echo "Venturi is in the menu."
    ;;
  --remove)
    rm -f "$entry" "$icon" "$file_type"
    echo "Venturi is out of the menu. Your sessions, meters and settings are kept."
    ;;
  *)
    echo "usage: add-to-menu.sh [--remove]" >&2
    exit 2
    ;;
esac

if command -v update-mime-database >/dev/null && [ -d "$data/mime/packages" ]; then
  update-mime-database "$data/mime"
fi
if command -v update-desktop-database >/dev/null && [ -d "$data/applications" ]; then
  update-desktop-database "$data/applications"
fi
