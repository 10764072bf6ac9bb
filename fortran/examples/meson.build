project('host', 'fortran')

# An installed pyeos through pkg-config, or else the one in subprojects/pyeos.
pyeos = dependency('pyeos')
netcdf = dependency('netcdf-fortran')

executable(
  'host',
  'host.f90',
  dependencies: [pyeos, netcdf],
  fortran_args: '-I' + netcdf.get_variable('fmoddir'),
)
