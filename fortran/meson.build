# The library that a model links. It needs a Fortran compiler and nothing else.

lib = library(
  'pyeos',
  sources,
  fortran_args: same_bits,
  version: meson.project_version(),
  pic: true,
  install: true,
)

pyeos_dep = declare_dependency(link_with: lib, include_directories: lib.private_dir_include())
meson.override_dependency('pyeos', pyeos_dep)

# Module files suit only the compiler that wrote them, so their folder is named for it.
module_subdir = 'pyeos' / fc.get_id() + '-' + fc.version().split('.')[0]
module_dir = get_option('includedir') / module_subdir
meson.add_install_script(
  find_program('sh'),
  files('../tools/install_modules.sh'),
  lib.full_path() + '.p',
  module_dir,
)

import('pkgconfig').generate(
  lib,
  description: 'TEOS-10 equations of state for Fortran ocean models',
  subdirs: module_subdir,
)

fs = import('fs')
prefix = get_option('prefix')
cmake_dir = get_option('libdir') / 'cmake' / 'pyeos'
configure_file(
  input: 'pyeosConfig.cmake.in',
  output: 'pyeosConfig.cmake',
  configuration: {
    'LIBRARY': '..' / '..' / fs.name(lib.full_path()),
    'MODULES': fs.relative_to(prefix / module_dir, prefix / cmake_dir),
  },
  format: 'cmake@',
  install_dir: cmake_dir,
)
configure_file(
  input: 'pyeosConfigVersion.cmake.in',
  output: 'pyeosConfigVersion.cmake',
  configuration: {'VERSION': meson.project_version()},
  format: 'cmake@',
  install_dir: cmake_dir,
)
