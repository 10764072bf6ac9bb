#!/bin/sh
# need_compilers.sh FOLDER: install the tools that Debian lacks, for the tests and the benchmarks.
# FOLDER/bin then has ifx, gfortran-current, fpm and psyclone. This needs micromamba, and 3 GB.
set -eu
mkdir -p "${1:?name a folder}/bin"
folder=$(cd "$1" && pwd)

# from_conda NAME PACKAGE PROGRAM: a wrapper is written last, so it marks a whole installation.
from_conda() {
  [ -x "$folder/bin/$1" ] && return
  if ! command -v micromamba > /dev/null; then
    echo "micromamba is missing. It installs $1 from conda-forge; install it, then try again." >&2
    exit 1
  fi
  rm -rf "${folder:?}/$1"
  micromamba create --yes --quiet --prefix "$folder/$1" --override-channels -c conda-forge "$2"
  # The compiler needs its own libraries as it runs, and so do the programs that it links.
  printf '#!/bin/sh\nLD_LIBRARY_PATH="%s" LD_RUN_PATH="%s" exec "%s" "$@"\n' \
    "$folder/$1/lib" "$folder/$1/lib" "$folder/$1/bin/$3" > "$folder/bin/$1"
  chmod +x "$folder/bin/$1"
}

from_conda ifx 'ifx_impl_linux-64=2026' ifx
from_conda gfortran-current 'gfortran_impl_linux-64=16' x86_64-conda-linux-gnu-gfortran

if [ ! -x "$folder/bin/psyclone" ]; then
  python3 -m venv "$folder/python"
  "$folder/python/bin/pip" install --quiet --disable-pip-version-check 'fpm>=0.12' 'psyclone>=3.4'
  ln -sf ../python/bin/fpm ../python/bin/psyclone "$folder/bin"
fi
