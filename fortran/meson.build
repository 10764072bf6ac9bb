# The library that a model links. It needs a Fortran compiler and nothing else.

has_c = fc.compiles(files('c/probe.f90'), name: 'what the C interface needs')
if has_c
  install_headers('c/pyeos.h')
endif
# A C linker does not add these by itself.
runtime = []
if fc.get_id() == 'gcc'
  quadmath = fc.find_library('quadmath', required: false).found() ? ['-lquadmath'] : []
  runtime = ['-lgfortran'] + quadmath + ['-lm']
endif

lib = library(
  'pyeos',
  sources + (has_c ? files('c/pyeos_c.f90') : []),
  fortran_args: same_bits,
  version: meson.project_version(),
  pic: true,
  install: true,
)

pyeos_dep = declare_dependency(
  link_with: lib,
  include_directories: [lib.private_dir_include(), include_directories('c')],
)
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
  description: 'TEOS-10 equations of state for ocean models',
  subdirs: ['.', module_subdir],
  libraries: runtime,
)

fs = import('fs')
prefix = get_option('prefix')
cmake_dir = get_option('libdir') / 'cmake' / 'pyeos'
configure_file(
  input: 'pyeosConfig.cmake.in',
  output: 'pyeosConfig.cmake',
  configuration: {
    'LIBRARY': '..' / '..' / fs.name(lib.full_path()),
    'RUNTIME': ';'.join(runtime),
    'HEADERS': fs.relative_to(prefix / get_option('includedir'), prefix / cmake_dir),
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
