#!/bin/sh
# Print the Fortran library as one self-contained file: export.sh [--offload]
set -eu
root=$(dirname "$0")/..
version=$(sed -n "s/^  version: '\(.*\)',$/\1/p" "$root/meson.build")
device='/! Also on a device$/d'
if [ "${1:-}" = --offload ]; then
  device='s/^\( *\)! Also on a device$/\1!$omp declare target\
\1!$acc routine seq/'
fi

echo "! pyeos $version: TEOS-10's 48-term and 75-term equations of state, in Fortran 95."
echo "!"
echo "! A host needs only the module pyeos. For speed, and the same bits on every machine, compile"
echo "! this file with:"
echo "!   gfortran, flang: -O3 -march=native -fno-fast-math -ffp-contract=off"
echo "!   ifx:             -O2 -march=native -fp-model source -no-fma"
echo "!"
sed -e 's/^/! /' -e 's/ $//' "$root/LICENSE"
while read -r source; do
  echo
  sed -e '/^! Written by tools/,/^$/d' -e "$device" "$root/fortran/src/$source"
done < "$root/fortran/src/sources.txt"
