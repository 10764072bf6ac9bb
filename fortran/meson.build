# The library that a model links. It needs a Fortran compiler, and one for C to choose its vectors.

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

top = has_c ? files('c/pyeos_c.f90') : []
parts = []
if wide_vectors.keys().length() > 0 and add_languages('c', native: false, required: false)
  below = []
  foreach name : source_names
    if name not in ['pyeos.f90', 'pyeos_single.f90']
      below += files('src' / name)
    endif
  endforeach
  baseline = static_library('baseline', below, fortran_args: same_bits, pic: true)
  parts += baseline
  foreach name, flags : wide_vectors
    copy = custom_target(
      output: 'pyeos_' + name + '.f90',
      command: [find_program('sh'), files('../tools/variant.sh'), name],
      depend_files: below,
      capture: true,
    )
    parts += static_library(name, copy, fortran_args: same_bits + flags, link_with: baseline, pic: true)
  endforeach
  top += files('installed/pyeos_cpu.c', 'installed/pyeos.f90', 'src/pyeos_single.f90')
else
  message('The array routines will have the instruction set of the flags alone.')
  top += sources
endif

lib = library(
  'pyeos',
  top,
  link_whole: parts,
  link_language: 'fortran',
  fortran_args: same_bits,
  version: meson.project_version(),
  pic: true,
  install: true,
)

includes = [include_directories('c')]
built_modules = []
foreach part : parts + lib
  includes += part.private_dir_include()
  built_modules += part.full_path() + '.p'
endforeach
pyeos_dep = declare_dependency(link_with: lib, include_directories: includes)
meson.override_dependency('pyeos', pyeos_dep)

# Module files suit only the compiler that wrote them, so their folder is named for it.
module_subdir = 'pyeos' / fc.get_id() + '-' + fc.version().split('.')[0]
module_dir = get_option('includedir') / module_subdir
meson.add_install_script(
  find_program('sh'),
  files('../tools/install_modules.sh'),
  module_dir,
  built_modules,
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
