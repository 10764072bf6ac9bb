/* Which builds of the kernels this CPU and its operating system can run. */
#include <Python.h>

int pyeos_vector_bits(void);

static struct PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "_cpu", .m_size = -1};

PyMODINIT_FUNC PyInit__cpu(void) {
    int avx2 = pyeos_vector_bits() >= 256, avx512 = pyeos_vector_bits() >= 512;
    PyObject *module = PyModule_Create(&definition);
    if (module && (PyModule_AddIntConstant(module, "avx2", avx2) < 0 ||
                   PyModule_AddIntConstant(module, "avx512", avx512) < 0)) {
        Py_CLEAR(module);
    }
    return module;
}
