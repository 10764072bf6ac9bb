project(
  'pyeos',
  'fortran',
  version: '0.2.0',
  license: 'MIT',
  meson_version: '>=1.3',
  default_options: ['buildtype=release', 'default_library=static'],
)

fc = meson.get_compiler('fortran')

# A fused multiply-add rounds once instead of twice, so results would depend on the CPU.
if fc.get_id().startswith('intel')
  same_bits = ['-fp-model=source', '-no-fma']
elif fc.get_id() == 'nvidia_hpc'
  same_bits = ['-Kieee', '-Mnofma']
else
  same_bits = ['-fno-fast-math', '-ffp-contract=off']
endif

sources = []
foreach name : import('fs').read('fortran/src/sources.txt').split()
  sources += files('fortran/src' / name)
endforeach

if get_option('python')
  subdir('pyeos')
else
  subdir('fortran')
endif
