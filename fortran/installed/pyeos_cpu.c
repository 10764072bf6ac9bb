/* The widest vectors that this processor and its operating system can run. Fortran cannot ask. */

/* Returns the width in bits: 512 for AVX-512, 256 for AVX2, and otherwise 128. */
int pyeos_vector_bits(void) {
#if defined(__x86_64__)
    /* A compiler that is told of a whole processor may use all of these, and not AVX alone. */
    if (__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
        __builtin_cpu_supports("bmi2")) {
        if (__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
            __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512bw")) {
            return 512;
        }
        return 256;
    }
#endif
    return 128;
}
