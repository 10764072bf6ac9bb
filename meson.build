project(
  'pyeos',
  'fortran',
  version: '0.3.0',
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

# The kernels are compiled again with each of these sets of flags, and one is chosen at run time.
wide_vectors = {}
if host_machine.cpu_family() == 'x86_64'
  if fc.get_id() == 'gcc'
    wide_vectors = {
      'avx2': ['-mavx2'],
      'avx512': ['-mavx512f', '-mavx512dq', '-mavx512vl', '-mprefer-vector-width=512'],
    }
  elif fc.get_id() in ['intel-llvm', 'llvm-flang']
    wide_vectors = {'avx2': ['-march=haswell'], 'avx512': ['-march=skylake-avx512']}
  endif
endif

source_names = import('fs').read('fortran/src/sources.txt').split()
sources = []
foreach name : source_names
  sources += files('fortran/src' / name)
endforeach

if get_option('python')
  subdir('pyeos')
else
  subdir('fortran')
endif
