#!/bin/sh
# variant.sh NAME: print the modules that hold loops, each renamed from pyeos_X to pyeos_NAME_X.
# The installed library compiles such a copy for each instruction set.
set -eu
src=$(dirname "$0")/../fortran/src
# These modules have no loop that is worth a copy, or hold the type that all copies must share.
shared='constants|type|selection|namelist|[a-z0-9]*_table|runs|elemental|widening|single'

copied=$(sed -n 's/^pyeos_\(.*\)\.f90$/\1/p' "$src/sources.txt" | grep -Evx "$shared")
names=$(echo $copied | tr ' ' '|')
for name in $copied; do
  sed -E "s/(module|use) pyeos_($names)(,|\$)/\1 pyeos_$1_\2\3/" "$src/pyeos_$name.f90"
done
