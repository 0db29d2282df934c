/* The Python binding: checks the buffers, picks the vector width, and guards the floating-point mode.
 * _kernel.pyi lists the functions. */
#define Py_LIMITED_API 0x030B0000
#include <Python.h>

#include "subnormal.h"
#include "kernel.h"

/* The kernel of that many lanes, if this processor runs it. */
static const Kernel *kernel_of(int lanes) {
#ifdef __x86_64__
    if (lanes == 8 && __builtin_cpu_supports("avx512f")) return &avx512;
    if (lanes == 4 && __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma")) return &avx2;
#endif
    return lanes == 2 ? &baseline : NULL;
}

#define SHORT 16384 /* bytes. On shorter arrays, letting other threads run is not worth its cost. */

/* If all is valid, make the call. Then release the buffers b, and give 0 if an error is raised. */
#define RUN(valid, count, call) ({ \
    const Kernel *kernel = (valid) ? kernel_of(lanes) : NULL; \
    if (kernel) { \
        PyThreadState *thread = b->len > SHORT ? PyEval_SaveThread() : NULL; \
        Mode mode = flush_subnormals(); \
        call; \
        restore(mode); \
        if (thread) PyEval_RestoreThread(thread); \
    } \
    for (int i = 0; i < (count); i++) PyBuffer_Release(b + i); \
    if (!kernel && !PyErr_Occurred()) PyErr_SetString(PyExc_ValueError, "wrong array lengths or vector width"); \
    kernel != NULL; })

static Py_ssize_t points(const Py_buffer *b) { return b->len / (Py_ssize_t)sizeof(Complex); }

/* Whether these buffers are as long as the first, leaving out those given as None. */
static int alike(const Py_buffer *b, int count) {
    for (int i = 1; i < count; i++)
        if (b[i].buf && b[i].len != b->len) return 0;
    return 1;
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
    enum { OLD, GUESS, FORCING, NEW, FROZEN, WORK, BUFFERS };
    Py_buffer b[BUFFERS];
    Step p;
    int lanes, solved = 0;
    if (!PyArg_ParseTuple(args, "id(dddd)y*y*y*z*w*w*", &lanes, &p.k, &p.a, &p.s, &p.q, &p.d,
                          b + OLD, b + FROZEN, b + GUESS, b + FORCING, b + NEW, b + WORK))
        return NULL;
    int real = 2 * b[FROZEN].len == b[OLD].len; /* then it is W itself */
    p.points = points(b), p.old = b[OLD].buf, p.guess = b[GUESS].buf, p.forcing = b[FORCING].buf;
    p.frozen = real ? NULL : b[FROZEN].buf, p.weight = b[FROZEN].buf;
    p.new = b[NEW].buf, p.work = b[WORK].buf;
    int valid = p.points >= 5 && alike(b, real ? FROZEN : WORK) && b[WORK].len / 8 >= WORK_DOUBLES(p.points);
    return RUN(valid, BUFFERS, solved = kernel->step(&p)) ? PyBool_FromLong(solved) : NULL;
}

static PyObject *sums(PyObject *self, PyObject *args) {
    Py_buffer b[1];
    int lanes, gap;
    double s[4];
    if (!PyArg_ParseTuple(args, "iy*i", &lanes, b, &gap)) return NULL;
    if (!RUN(0 <= gap && gap <= points(b), 1, kernel->sums(points(b), b->buf, NULL, gap, s))) return NULL;
    return Py_BuildValue("dddd", s[0], s[1], s[2], s[3]);
}

static PyObject *distances(PyObject *self, PyObject *args) {
    Py_buffer b[2];
    int lanes;
    double h, s[4];
    if (!PyArg_ParseTuple(args, "idy*y*", &lanes, &h, b, b + 1)) return NULL;
    if (!RUN(alike(b, 2) && points(b) >= 2, 2, kernel->sums(points(b), b[0].buf, b[1].buf, 2, s))) return NULL;
    return Py_BuildValue("[ddd]", sqrt(s[0]), sqrt(h * s[1] + s[2] / (4 * h)), sqrt(h * s[1]));
}

static PyObject *fourth_difference(PyObject *self, PyObject *args) {
    Py_buffer b[6];
    int lanes;
    if (!PyArg_ParseTuple(args, "iy*y*y*y*y*w*", &lanes, b, b + 1, b + 2, b + 3, b + 4, b + 5)) return NULL;
    const Complex *v[5] = {b[0].buf, b[1].buf, b[2].buf, b[3].buf, b[4].buf};
    return RUN(alike(b, 6), 6, kernel->fourth_difference(points(b), v, b[5].buf)) ? Py_NewRef(Py_None) : NULL;
}

/* Copy a tuple of numbers, and return their count, or 0 if it is anything else or too long. */
static int numbers(PyObject *tuple, Complex *to) {
    Py_ssize_t count = PyTuple_Size(tuple);
    for (int i = 0; i < count && i < TERMS; i++) {
        PyObject *item = PyTuple_GetItem(tuple, i);
        to[i] = PyFloat_CheckExact(item) ? (Complex){PyFloat_AsDouble(item), 0}
                : (Complex){PyComplex_RealAsDouble(item), PyComplex_ImagAsDouble(item)};
    }
    return count > TERMS || PyErr_Occurred() ? 0 : count;
}

static PyObject *quotient(PyObject *self, PyObject *args) {
    Py_buffer b[3];
    PyObject *above, *below;
    Quotient q;
    int lanes;
    if (!PyArg_ParseTuple(args, "iOy*Oy*nw*", &lanes, &above, b + 1, &below, b + 2, &q.shift, b)) return NULL;
    q.points = points(b), q.top = b[1].buf, q.bottom = b[2].buf;
    q.tops = numbers(above, q.a), q.bottoms = numbers(below, q.b) - 1;
    int valid = q.tops && b[1].len == q.tops * b->len && 2 * b[2].len == q.bottoms * b->len
                && 0 <= q.shift && q.shift < q.points;
    return RUN(valid, 3, kernel->quotient(&q, b->buf)) ? Py_NewRef(Py_None) : NULL;
}

static PyObject *products(PyObject *self, PyObject *args) {
    Py_buffer b[TERMS + 1];
    PyObject *factors;
    const Complex *v[TERMS];
    int lanes, n = 0;
    if (!PyArg_ParseTuple(args, "iO!w*", &lanes, &PyTuple_Type, &factors, b)) return NULL;
    const Py_ssize_t count = PyTuple_Size(factors);
    for (; n < count && n < TERMS && !PyObject_GetBuffer(PyTuple_GetItem(factors, n), b + n + 1, 0); n++)
        v[n] = b[n + 1].buf;
    int valid = n == count && n % 2 == 0 && alike(b, n + 1);
    return RUN(valid, n + 1, kernel->products(points(b), n, v, b->buf)) ? Py_NewRef(Py_None) : NULL;
}

/* Whether the buffers of the roots and the work are those of a transform of J points. */
static int planned(Plan *f, int lanes, Py_ssize_t J, const Py_buffer *b) {
    *f = (Plan){J, b[0].buf, b[1].buf};
    if (lanes < 2 || J < lanes || J % lanes) return 0;
    Py_ssize_t left = J / lanes;
    for (int p = 2; p <= 5; p++)
        while (left % p == 0) left /= p;
    return left == 1 && points(b) == J + lanes * lanes + J / lanes && points(b + 1) >= 3 * J + 4;
}

static PyObject *transform(PyObject *self, PyObject *args) {
    Py_buffer b[4];
    Plan f;
    int lanes, inverse;
    if (!PyArg_ParseTuple(args, "(iy*w*)y*pw*", &lanes, b + 2, b + 3, b, &inverse, b + 1)) return NULL;
    int valid = alike(b, 2) && planned(&f, lanes, points(b), b + 2);
    return RUN(valid, 4, kernel->transform(&f, b[0].buf, inverse, b[1].buf)) ? Py_NewRef(Py_None) : NULL;
}

static PyObject *nonlinear(PyObject *self, PyObject *args) {
    Py_buffer b[7];
    Plan f;
    int lanes;
    double delta;
    if (!PyArg_ParseTuple(args, "(iy*w*)y*z*dz*z*w*", &lanes, b + 5, b + 6, b, b + 1, &delta, b + 2, b + 3, b + 4))
        return NULL;
    int valid = alike(b, 5) && !(b[3].buf && b[3].readonly) && planned(&f, lanes, points(b), b + 5);
    return RUN(valid, 7, kernel->nonlinear(&f, b[0].buf, b[1].buf, delta, b[2].buf, b[3].buf, b[4].buf))
           ? Py_NewRef(Py_None) : NULL;
}

#define METHOD(name) {#name, name, METH_VARARGS}
static PyMethodDef methods[] = {
    METHOD(widest), METHOD(work_doubles), METHOD(step), METHOD(sums), METHOD(distances),
    METHOD(fourth_difference), METHOD(quotient), METHOD(products), METHOD(transform), METHOD(nonlinear),
    {NULL},
};
static PyModuleDef module = {PyModuleDef_HEAD_INIT, "_kernel", NULL, 0, methods};

PyMODINIT_FUNC PyInit__kernel(void) { return PyModuleDef_Init(&module); }
