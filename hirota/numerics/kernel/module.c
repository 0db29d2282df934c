/* The Python binding: checks the buffers, picks the vector width, and guards the floating-point mode. */
#define Py_LIMITED_API 0x030B0000
#include <Python.h>

#include "subnormal.h"
#include "step.h"

typedef int (*Kernel)(const Step *);

/* The kernel of that many lanes, if this processor runs it. */
static Kernel kernel_of(int lanes) {
#ifdef __x86_64__
    if (lanes == 8 && __builtin_cpu_supports("avx512f")) return step_avx512;
    if (lanes == 4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return step_avx2;
#endif
    return lanes == 2 ? step_baseline : NULL;
}

static PyObject *widest(PyObject *self, PyObject *unused) {
    int lanes = 8;
    while (!kernel_of(lanes)) lanes /= 2;
    return PyLong_FromLong(lanes);
}

static PyObject *work_doubles(PyObject *self, PyObject *args) {
    int points;
    if (!PyArg_ParseTuple(args, "i", &points)) return NULL;
    return PyLong_FromSsize_t(WORK_DOUBLES((Py_ssize_t)points));
}

static PyObject *step(PyObject *self, PyObject *args) {
    enum { OLD, FROZEN, GUESS, FORCING, NEW, WORK, BUFFERS };
    Py_buffer b[BUFFERS];
    Step p;
    int lanes;
    if (!PyArg_ParseTuple(args, "id(dddd)y*y*y*z*w*w*", &lanes, &p.k, &p.a, &p.s, &p.q, &p.d,
                          b + OLD, b + FROZEN, b + GUESS, b + FORCING, b + NEW, b + WORK))
        return NULL;
    p.points = b[OLD].len / (Py_ssize_t)sizeof(Complex);
    int real = 2 * b[FROZEN].len == b[OLD].len; /* then it is W itself */
    p.old = b[OLD].buf, p.frozen = real ? NULL : b[FROZEN].buf, p.weight = b[FROZEN].buf,
    p.guess = b[GUESS].buf;
    p.forcing = b[FORCING].buf, p.new = b[NEW].buf, p.work = b[WORK].buf;

    Kernel kernel = kernel_of(lanes);
    int valid = kernel && p.points >= 5 && b[WORK].len / 8 >= WORK_DOUBLES(p.points), solved = 0;
    for (int i = OLD; i <= NEW; i++)
        valid &= b[i].len == b[OLD].len || (i == FORCING && !p.forcing) || (i == FROZEN && real);
    if (valid) {
        Py_BEGIN_ALLOW_THREADS
        Mode mode = flush_subnormals();
        solved = kernel(&p);
        restore(mode);
        Py_END_ALLOW_THREADS
    }
    for (int i = 0; i < BUFFERS; i++) PyBuffer_Release(b + i);
    if (!valid) return PyErr_Format(PyExc_ValueError, "wrong array lengths or vector width");
    return PyBool_FromLong(solved);
}

static PyMethodDef methods[] = {
    {"step", step, METH_VARARGS, "One linear step; False if it needs pivoting."},
    {"widest", widest, METH_NOARGS, "The most lanes that this processor runs."},
    {"work_doubles", work_doubles, METH_VARARGS, "The length of the work array."},
    {NULL},
};
static PyModuleDef module = {PyModuleDef_HEAD_INIT, "_kernel", NULL, 0, methods};

PyMODINIT_FUNC PyInit__kernel(void) { return PyModuleDef_Init(&module); }
