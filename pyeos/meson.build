# The Python package: its sources, the exported Fortran file, and the kernels once per instruction set.

add_languages('c', native: false)
py = import('python').find_installation(pure: false)

# exclude_directories takes no pattern, so each package's cache of bytecode must be named.
caches = run_command(
  py, '-c', '''import pathlib, sys
top = pathlib.Path(sys.argv[1])
print(*(x.relative_to(top).with_name("__pycache__") for x in top.rglob("__init__.py")))''',
  meson.current_source_dir(),
  check: true,
).stdout().split()
install_subdir(
  meson.current_source_dir(),
  install_dir: py.get_install_dir(),
  install_tag: 'python-runtime',
  exclude_files: ['meson.build', '_cpu.c', 'exports.map'],
  exclude_directories: caches,
)

install_subdir('../fortran/hosts', install_dir: py.get_install_dir() / 'pyeos', install_tag: 'python-runtime')

# The kernels are compiled from the very file that "pyeos fortran --export" hands to a model.
exported = custom_target(
  output: 'pyeos.f90',
  command: [find_program('sh'), files('../tools/export.sh')],
  depend_files: sources + files('../LICENSE', '../meson.build'),
  capture: true,
  install: true,
  install_dir: py.get_install_dir() / 'pyeos',
  install_tag: 'python-runtime',
)
custom_target(
  output: 'pyeos_offload.f90',
  command: [find_program('sh'), files('../tools/export.sh'), '--offload'],
  depend_files: sources + files('../LICENSE', '../meson.build'),
  capture: true,
  install: true,
  install_dir: py.get_install_dir() / 'pyeos',
  install_tag: 'python-runtime',
)

# As flags, because include_directories() refuses a path in the source tree, such as a venv's.
numpy_dirs = run_command(
  py, '-c', 'import numpy, numpy.f2py; print(numpy.get_include()); print(numpy.f2py.get_include())',
  check: true,
).stdout().strip().split('\n')
c_args = ['-I' + numpy_dirs[0], '-I' + numpy_dirs[1], '-O1']
fortranobject = custom_target(
  output: 'fortranobject.c',
  command: [py, '-c', 'import shutil, sys; shutil.copyfile(*sys.argv[1:])', numpy_dirs[1] / 'fortranobject.c', '@OUTPUT@'],
)

builds = {'baseline': []} + wide_vectors

# The builds define the same symbols, so each must keep its own to itself.
link_args = []
lto = []
if host_machine.system() == 'linux'
  link_args += '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map'
  # Link-time optimisation drops the routines that Python never calls. Among them are the only
  # users of libgfortran, the namelist reader and eos_select, and without that library a wheel
  # runs on systems far older than the one that built it.
  if fc.get_id() == 'gcc'
    lto = ['-flto']
  endif
endif

# The models' own equations and the passes are for Python alone, and not in the export.
private = files(
  '../fortran/models/pyeos_model_tables.f90',
  '../fortran/models/pyeos_model_equations.f90',
  '../fortran/models/pyeos_model_properties.f90',
  '../fortran/passes/pyeos_stored.f90',
  '../fortran/passes/pyeos_screen.f90',
  '../fortran/passes/pyeos_convert.f90',
  '../fortran/passes/pyeos_along.f90',
  '../fortran/passes/pyeos_sweeps.f90',
  '../fortran/passes/pyeos_linear.f90',
)
wrappers = files(
  '../fortran/python/point_bindings.f90',
  '../fortran/python/column_bindings.f90',
  '../fortran/python/model_bindings.f90',
  '../fortran/python/pass_bindings.f90',
)
# Neither changes a result. Python sets no traps, and without them more loops vectorise.
faster = fc.get_supported_arguments('-fno-semantic-interposition', '-fno-trapping-math')
foreach build, flags : builds
  name = '_kernels_' + build
  glue = custom_target(
    input: wrappers,
    output: name + 'module.c',
    command: [py, '-m', 'numpy.f2py', '@INPUT@', '-m', name, '--lower', '--quiet', '--build-dir', '@OUTDIR@'],
  )
  py.extension_module(
    name,
    [exported, private, '../fortran/python/binding.f90', wrappers, glue, fortranobject],
    c_args: c_args,
    fortran_args: same_bits + flags + faster + lto,
    link_args: link_args + same_bits + lto,
    link_language: 'fortran',
    install: true,
    subdir: 'pyeos',
  )
endforeach

py.extension_module('_cpu', '_cpu.c', '../fortran/installed/pyeos_cpu.c', install: true, subdir: 'pyeos')
