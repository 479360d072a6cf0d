// Makes the library's private copy of OpenBLAS a good guest. build.rs links the two into one object and hides
// these names, so a BLAS of the host's never meets them.

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>
#include <sys/mman.h>

extern int blas_cpu_number, blas_num_threads;

void *__real_blas_memory_alloc(int position);
void __real_blas_memory_free(void *buffer);

// OpenBLAS locks its table of buffers, and a child forked while another thread held that lock would wait for it
// forever. So the table is reached only through this gate, which a fork waits for.
static pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;

static void close_gate(void) { pthread_mutex_lock(&gate); }

static void open_gate(void) { pthread_mutex_unlock(&gate); }

// Each running routine needs a buffer, which OpenBLAS maps once and then keeps. If the mapping fails, as it may under
// a cap on the address space, OpenBLAS tries again forever. So it is asked for a new buffer only when there is room,
// and otherwise a thread waits for one of those that exist.
static atomic_int buffers;
static int in_use;
static pthread_cond_t freed = PTHREAD_COND_INITIALIZER;

// Whether a buffer of 128 MB, the size on x86-64, would leave as much again for the rest of the computation.
static bool has_room(void) {
    const size_t size = (size_t)256 << 20;
    void *trial = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    return trial != MAP_FAILED && munmap(trial, size) == 0;
}

void *__wrap_blas_memory_alloc(int position) {
    close_gate();
    while (in_use > 0 && in_use == buffers && !has_room()) pthread_cond_wait(&freed, &gate);
    void *buffer = __real_blas_memory_alloc(position);
    if (in_use++ == buffers) buffers++;
    open_gate();
    return buffer;
}

void __wrap_blas_memory_free(void *buffer) {
    close_gate();
    __real_blas_memory_free(buffer);
    in_use--;
    pthread_cond_signal(&freed);
    open_gate();
}

// Makes the first buffer if there is room, and says whether there is one. No routine may be called until there is.
bool realradical_blas_ready_(void) {
    if (buffers == 0 && has_room()) __wrap_blas_memory_free(__wrap_blas_memory_alloc(0));
    return buffers > 0;
}

// A forked child has none of the other threads, so their buffers never come back.
static void open_gate_in_child(void) {
    buffers -= in_use;
    in_use = 0;
    freed = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
    open_gate();
}

// With its counts set, OpenBLAS starts no threads. They would change the rounding, and compete with ours.
static void start(void) {
    blas_cpu_number = blas_num_threads = 1;
    pthread_atfork(close_gate, open_gate, open_gate_in_child);
}

// The priority is ahead of OpenBLAS's own constructor, which may have 101.
__attribute__((used, section(".init_array.00100"))) static void (*before_openblas)(void) = start;

// LAPACK's own handler prints. The routine that calls it also returns the error.
int xerbla_(const char *routine, const int *argument, int length) {
    (void)routine, (void)argument, (void)length;
    return 0;
}

// Fortran's `result = left // right`, which is all that these routines need of libgfortran.
void _gfortran_concat_string(size_t room, char *result, size_t left_length, const char *left, size_t right_length,
                             const char *right) {
    size_t first = left_length < room ? left_length : room;
    size_t second = right_length < room - first ? right_length : room - first;
    memcpy(result, left, first);
    memcpy(result + first, right, second);
    memset(result + first + second, ' ', room - first - second);
}
