#!/bin/sh
# Write the files that a model adds to its source path: export_host.sh mitgcm|mom6 FOLDER
set -eu
root=$(dirname "$0")/..
hosts=$root/fortran/hosts
case ${1:-} in
  mitgcm | mom6) ;;
  *) echo "HOST must be mitgcm or mom6" >&2; exit 2 ;;
esac
folder=${2:?FOLDER is not set}
if [ -e "$folder" ] && [ -n "$(ls -A "$folder")" ]; then
  echo "$folder is not empty; name a new folder" >&2
  exit 2
fi

mkdir -p "$folder"
if [ "$1" = mitgcm ]; then
  model=${MITGCM_ROOTDIR:+$(cd "$MITGCM_ROOTDIR/model/.." && pwd -P)}
  here=$(cd "$folder" && pwd -P)
  above=$here
  while [ -z "$model" ] && [ -n "$above" ]; do
    if [ -f "$above/model/src/find_rho.F" ]; then model=$above; fi
    above=${above%/*}
  done
  # The links are relative, so that a copy of the tree compiles its own source.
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

# A file for each module, under its name, which is how MITgcm finds their order.
export folder
sh "$root/tools/export.sh" | awk '
  text != "" || $0 != "" { text = text $0 "\n" }
  /^end module / { printf "%s", text > (ENVIRON["folder"] "/" $3 ".F90"); text = "" }'
