#!/bin/sh
# Write the files that a model adds to its source path. The library comes on standard input.
#   export.sh mitgcm|mom6 FOLDER [DESTINATION]
# "pyeos fortran --host" has this script fill a scratch FOLDER, and then updates the user's folder
# from that. So the links are made to work from DESTINATION, where one is given.
set -eu
hosts=$(dirname "$0")
fail() { echo "$1" >&2; exit 2; }

case ${1:-} in
  mitgcm | mom6) ;;
  *) fail "HOST must be mitgcm or mom6" ;;
esac
folder=${2:?FOLDER is not set}
if [ -e "$folder" ] && [ -n "$(ls -A "$folder")" ]; then
  fail "$folder is not empty; name a new folder"
fi
model=
if [ "$1" = mitgcm ] && [ -n "${MITGCM_ROOTDIR:-}" ]; then
  [ -f "$MITGCM_ROOTDIR/model/src/find_rho.F" ] ||
    fail "MITGCM_ROOTDIR is $MITGCM_ROOTDIR, which has no model/src/find_rho.F; fix it"
  model=$(CDPATH='' cd -P -- "$MITGCM_ROOTDIR" && pwd -P)
fi

mkdir -p "$folder"
if [ "$1" = mitgcm ]; then
  here=${3:-$(CDPATH='' cd -P -- "$folder" && pwd -P)}
  above=$here
  while [ -z "$model" ] && [ -n "$above" ]; do
    if [ -f "$above/model/src/find_rho.F" ]; then model=$above; fi
    above=${above%/*}
  done
  # The links are relative, so that a copy of the tree compiles its own source. If no model is
  # found, they suit the folder's usual place, verification/EXPERIMENT/FOLDER.
  way=../../../
  if [ -n "$model" ]; then
    model=$model/ way=
    while [ "${model#"$here"/}" = "$model" ]; do here=${here%/*} way=../$way; done
    way=$way${model#"$here"/}
  fi
  for name in find_rho find_alpha; do
    ln -s "${way}model/src/$name.F" "$folder/stock_$name.h"
  done
fi
cp "$hosts"/*.F90 "$hosts"/*.mk "$hosts/$1"/* "$folder"

# MITgcm finds the order of modules from their files' names, so each module gets a file of its name.
export folder
awk '
  text != "" || $0 != "" { text = text $0 "\n" }
  /^end module / { printf "%s", text > (ENVIRON["folder"] "/" $3 ".F90"); text = "" }'
