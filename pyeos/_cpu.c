/* Which builds of the kernels this CPU and its operating system can run. */
#include <Python.h>

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_cpu", .m_size = -1};

PyMODINIT_FUNC PyInit__cpu(void) {
    int avx2 = 0, avx512 = 0;
#if defined(__x86_64__)
    avx2 = __builtin_cpu_supports("avx2") != 0;
    avx512 = avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
             __builtin_cpu_supports("avx512vl");
#endif
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddIntConstant(module, "avx2", avx2) < 0 ||
                   PyModule_AddIntConstant(module, "avx512", avx512) < 0)) {
        Py_CLEAR(module);
    }
    return module;
}
