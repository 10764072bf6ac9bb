#!/bin/sh
# install_modules.sh TARGET FOLDER...: copy module files for "meson install", which knows none.
set -eu
case $1 in
  /*) target=${DESTDIR:-}$1 ;;
  *) target=$MESON_INSTALL_DESTDIR_PREFIX/$1 ;;
esac
shift
mkdir -p "$target"
for folder; do
  cp "$folder"/pyeos*.mod "$target"
done
