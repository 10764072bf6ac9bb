#!/bin/sh
# need.sh COMMAND PACKAGE: see that COMMAND exists, installing Debian's PACKAGE where that is allowed.
# It asks before it uses sudo, unless PYEOS_INSTALL_TOOLS is 1.
set -eu
command -v "$1" > /dev/null && exit 0

if command -v apt-get > /dev/null; then
  sudo= answer=y
  if [ "$(id -u)" != 0 ]; then
    sudo="sudo -n"
    if [ "${PYEOS_INSTALL_TOOLS:-}" != 1 ]; then
      sudo=sudo answer=n
      if [ -t 0 ]; then
        printf '%s is missing. Run "sudo apt-get install %s"? [y/N] ' "$1" "$2"
        read -r answer || answer=n
      fi
    fi
  fi
  if [ "${answer#[yY]}" != "$answer" ] && $sudo true 2> /dev/null; then
    echo "$1 is missing: installing $2 with apt-get."
    $sudo apt-get update -qq || true  # One unreachable source should not stop the install
    exec $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$2"
  fi
  line="sudo apt-get install $2"
elif command -v brew > /dev/null; then
  line="brew install $(echo "$2" | sed 's/^gfortran$/gcc/')"
elif command -v dnf > /dev/null; then
  line="sudo dnf install $(echo "$2" | sed 's/^gfortran$/gcc-gfortran/')"
else
  line="conda install -c conda-forge $2"
fi
echo "$1 is missing. Install it, then try again:" >&2
echo "  $line" >&2
exit 1
