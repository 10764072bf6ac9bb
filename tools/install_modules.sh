#!/bin/sh
# For "meson install", which does not know module files: copy those in $1 to the folder $2.
set -eu
case $2 in
  /*) target=${DESTDIR:-}$2 ;;
  *) target=$MESON_INSTALL_DESTDIR_PREFIX/$2 ;;
esac
mkdir -p "$target"
cp "$1"/pyeos*.mod "$target"
